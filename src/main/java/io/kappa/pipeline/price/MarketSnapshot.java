package io.kappa.pipeline.price;

import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.model.ContractPricer;
import io.kappa.model.ExerciseStyle;
import io.kappa.model.Expiry;
import io.kappa.model.ExpiryPricer;
import io.kappa.model.ModelParameters;
import io.kappa.model.OptionType;
import io.kappa.model.PsiHedge;
import io.kappa.model.Valuation;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractState;
import io.kappa.pipeline.HedgeBasis;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.OptionPrice;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.forecast.VarianceCurve;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** An underlying at one moment. It values contracts on the two clocks, and gives the results in a desk's units. */
public final class MarketSnapshot {
    private static final double DAYS_PER_YEAR = 365;
    private static final double POINT = 0.01;

    private final MarketState now;
    private final Instant time;
    private final Instant spotTime;
    private final LatticeCache lives;
    private final LatestQuotes quotes;
    private final SuspectedSplits doubts;
    private final VarianceCurve curve;
    private final TradingCalendar calendar;
    private final QuoteRule rule;
    private final VolatilitySelector sigmas;
    private @Nullable ListedHedges listed;

    MarketSnapshot(MarketState now, LatticeCache lives, LatestQuotes quotes, SuspectedSplits doubts) {
        this.doubts = doubts;
        this.now = now;
        this.lives = lives;
        this.quotes = quotes;
        time = Micros.toInstant(now.timeMicros());
        spotTime = Micros.toInstant(now.spotMicros());
        curve = lives.start.curve();
        calendar = curve.settings().calendar();
        List<InstrumentAction> actions = lives.start.actions();
        rule = new QuoteRule(
                calendar,
                now.timeMicros(),
                now.spotMicros(),
                actions.isEmpty() ? Long.MAX_VALUE : actions.get(0).atMicros());
        sigmas = new VolatilitySelector(now, lives, quotes, rule);
    }

    PricedContract price(Contract contract, ContractState state) {
        Pricing pricing = sigmas.of(contract);
        ContractPricer pricer = pricing.pricer();
        OptionValuer option = lives.valuer(pricer, contract, now.spot());
        Valuation value = option.value();
        ModelParameters parameters = pricer.plain().parameters();
        Expiry left = pricer.plain().expiry();
        OptionPrice price = new OptionPrice(
                contract.id(),
                contract.underlying(),
                time,
                state,
                contract.type(),
                contract.strike(),
                contract.expiry(),
                contract.position(),
                now.spot(),
                spotTime,
                value.price(),
                option.blackScholesPrice(),
                value.delta(),
                value.gamma(),
                value.vega() / Math.sqrt(calendar.tradingSecondsPerYear()) * POINT,
                state == ContractState.EXPIRED ? 0 : thetaPerDay(value, pricing),
                value.rho() * POINT,
                value.alphaPerSecond(),
                pricing.source() == null ? null : parameters.sigmaPerSqrtSecond(),
                pricing.source() == null ? null : parameters.tauSeconds(),
                left.tradingSeconds(),
                left.extraVariance(),
                curve.basis().calibrationTime(),
                now.hasBasis() && pricing.isModelled() && curve.basis().isProvisional());
        return new PricedContract(contract, price, pricing, this, doubts.holds(contract.id()));
    }

    /** What the quotes imply, but for those of contracts whose terms are in doubt. */
    List<LatticeCache.Implied> impliedByQuotes() {
        return quotes.all().stream()
                .filter(quoted -> !doubts.holds(quoted.contract().id()))
                .map(sigmas::implied)
                .toList();
    }

    /** The option to hedge with now, given the one that is held. */
    public HedgeInstrument secondary(Contract contract, @Nullable HedgeInstrument held) {
        if (quotes.isEmpty() || contract.hedgeStrike() != null) {
            return HedgeInstrument.of(contract);
        }
        if (listed == null) {
            listed = new ListedHedges(rule, quotes, doubts, this::delta);
        }
        return listed.choose(contract, held);
    }

    private double delta(Contract contract) {
        return lives.valuer(sigmas.of(contract).pricer(), contract, now.spot())
                .value()
                .delta();
    }

    /** Null unless that option is listed. Both sides are null unless the quote can be traded on. */
    public @Nullable OptionQuote quoteOf(Contract contract, HedgeInstrument secondary) {
        ContractQuote quoted = quotes.ofSecondary(contract, secondary);
        return quoted == null
                ? null
                : rule.problem(quoted) == null
                        ? quoted.quote()
                        : new OptionQuote(quoted.contract().id(), now.timeMicros(), null, null);
    }

    public PsiHedge hedge(Contract contract, HedgeInstrument secondary) {
        return hedge(contract, secondary, pricer -> pricer);
    }

    /** Empty where that is what {@link #hedge} gives. */
    public Optional<PsiHedge> hedgeGivenVelocity(Contract contract, HedgeInstrument secondary) {
        return now.velocity() == null || curve.settings().pricing().hedgeBasis() == HedgeBasis.VELOCITY
                ? Optional.empty()
                : Optional.of(hedge(contract, secondary, pricer -> pricer.at(pricer.plain(), now.velocity())));
    }

    private PsiHedge hedge(Contract contract, HedgeInstrument secondary, UnaryOperator<ContractPricer> basis) {
        OptionValuer other = lives.valuer(
                basis.apply(sigmas.ofSecondary(contract, secondary).pricer()),
                contract.type(),
                now.spot(),
                secondary.strike(),
                secondary.expiry());
        return lives.valuer(basis.apply(sigmas.of(contract).pricer()), contract, now.spot())
                .hedgeWith(other, now.spot());
    }

    public double earlyExercisePremium(PricedContract priced) {
        return lives.valuer(priced.pricing().pricer(), priced.contract(), now.spot())
                .earlyExercisePremium();
    }

    public double fairSpot() {
        return now.velocity() == null
                ? now.spot()
                : now.velocity().fairSpot(now.spot(), curve.basis().parameters().tauSeconds());
    }

    /** With the nights folded in. Null with no trading time left. */
    public @Nullable Double annualSigma(Pricing pricing) {
        ExpiryPricer pricer = pricing.pricer().plain();
        return pricer.expiry().tradingSeconds() == 0 || pricing.source() == null ? null : curve.annualSigma(pricer);
    }

    /** What the fit or the forecast says of the contract's expiry, whatever it is priced with. */
    public Pricing modelled(Contract contract) {
        return sigmas.modelled(ChainTerms.of(contract, contract.expiry()));
    }

    /** A call counts from the last session before an ex-date, as there is no later chance. */
    public boolean isBestExercised(PricedContract priced) {
        Contract contract = priced.contract();
        if (contract.style() == ExerciseStyle.EUROPEAN) {
            return false;
        }
        ContractPricer pricer = priced.pricing().pricer();
        if (lives.valuer(pricer, contract, now.spot()).isBestExercised()) {
            return true;
        }
        InstrumentAction dividend =
                contract.type() == OptionType.CALL && pricer.forwardDividends() > 0 && now.spot() > contract.strike()
                        ? lives.imminentDividend()
                        : null;
        if (dividend == null) {
            return false;
        }
        ChainTerms terms = ChainTerms.of(contract, contract.expiry());
        ContractPricer after = priced.pricing().isModelled()
                ? lives.afterNextAction().modelled(terms)
                : lives.afterNextAction()
                        .even(terms)
                        .withSigma(pricer.plain().parameters().sigmaPerSqrtSecond());
        return now.spot() - contract.strike()
                > lives.valuer(after, contract, dividend.restate(now.spot())).price();
    }

    public QuoteFigures quoteFigures(PricedContract priced, Pricing modelled) {
        ContractQuote quoted = quotes.of(priced.contract().id());
        if (quoted == null) {
            return QuoteFigures.NONE;
        }
        ExpiryPricer model = now.hasBasis() ? modelled.pricer().plain() : null;
        return QuoteFigures.of(
                sigmas.implied(quoted), lives, rule, priced.price().price(), model);
    }

    /** A day holds one session, one calendar day's interest and, while any is left, one night. */
    private double thetaPerDay(Valuation value, Pricing pricing) {
        double sigma = pricing.pricer().plain().parameters().sigmaPerSqrtSecond();
        // The next day's variance rate need not be the mean rate until the expiry.
        double pace = sigma == 0 ? 1 : pricing.nextDay().perTradingSecond() / (sigma * sigma);
        return value.thetaPerTradingSecond() * pace * calendar.tradingSecondsPerSession()
                + value.thetaPerCalendarYear() / DAYS_PER_YEAR
                - value.varianceSlope() * pricing.nextDay().perNight();
    }
}
