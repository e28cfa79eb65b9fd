package io.kappa.pipeline.price;

import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.model.ContractPricer;
import io.kappa.model.ExerciseStyle;
import io.kappa.model.Expiry;
import io.kappa.model.ExpiryPricer;
import io.kappa.model.ModelParameters;
import io.kappa.model.OptionType;
import io.kappa.model.Valuation;
import io.kappa.model.VelocityEstimate;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractState;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.OptionPrice;
import io.kappa.pipeline.fields.Checks;
import io.kappa.pipeline.quotes.ContractQuote;
import io.kappa.pipeline.quotes.ImpliedSigma;
import io.kappa.pipeline.quotes.QuoteChain;
import io.kappa.pipeline.quotes.QuoteRule;
import io.kappa.pipeline.surface.QuotedMarket;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * An underlying's market at one moment: its spot, variance curve, quotes and declared actions. It values any contract,
 * live or not, on the two clocks and in a desk's units. No later input changes it, so what it has worked out, such as a
 * pricer, is kept for as long as it is. For that reason it is not thread-safe.
 *
 * <p>A shifted snapshot answers "what if". Each strike keeps the sigma that it has in this one, and quotes keep what they
 * imply here.
 */
public final class MarketSnapshot {
    static final double DAYS_PER_YEAR = 365;
    private static final double POINT = 0.01;

    final MarketState state;
    final LatticeCache lattices;

    private final Instant time;
    private final Instant spotTime;
    private final double rootSecondsPerYear;
    private final ExpiryPricers pricers;
    private final VolatilitySelector sigmas;
    private final double annualSigmaShift;

    MarketSnapshot(MarketState state, LatticeCache lattices) {
        this(state, lattices, null, 0);
    }

    private MarketSnapshot(
            MarketState state, LatticeCache lattices, @Nullable VolatilitySelector unshifted, double annualSigmaShift) {
        this.state = state;
        this.lattices = lattices;
        this.annualSigmaShift = annualSigmaShift;
        time = Micros.toInstant(state.timeMicros());
        spotTime = Micros.toInstant(state.spotMicros());
        rootSecondsPerYear = Math.sqrt(state.calendar().tradingSecondsPerYear());
        pricers = new ExpiryPricers(state, lattices);
        sigmas = unshifted == null ? new VolatilitySelector(state, lattices, pricers) : unshifted;
    }

    public long timeMicros() {
        return state.timeMicros();
    }

    public double spot() {
        return state.spot();
    }

    public long spotMicros() {
        return state.spotMicros();
    }

    public TradingCalendar calendar() {
        return state.calendar();
    }

    public MarketSnapshot withSpot(double spot) {
        Checks.requirePositive("spot", spot);
        return shifted(state.withSpot(spot, state.spotMicros(), state.timeMicros()), annualSigmaShift);
    }

    /** With this added to every option's annual sigma of trading hours, as vega has it. No sigma falls below 0. */
    public MarketSnapshot withSigmaShiftedBy(double annualFraction) {
        return shifted(state, annualSigmaShift + annualFraction);
    }

    /** At a later time, with the same spot. Dividends up to then are still in that spot, and are taken to be paid at once. */
    public MarketSnapshot at(long timeMicros) {
        if (timeMicros < state.timeMicros()) {
            throw new IllegalArgumentException(
                    "a snapshot of " + time + " cannot go back to " + Micros.toInstant(timeMicros));
        }
        return shifted(state.withSpot(state.spot(), timeMicros, timeMicros), annualSigmaShift);
    }

    private MarketSnapshot shifted(MarketState other, double otherSigmaShift) {
        return new MarketSnapshot(other, lattices.orNewFor(other), sigmas, otherSigmaShift);
    }

    public ContractValue value(Contract contract, ContractState contractState) {
        SigmaChoice sigma = sigmas.of(contract);
        return sigma instanceof SigmaChoice.Unknown
                ? new UnpricedContract(contract, contractState)
                : price(contract, contractState, sigma);
    }

    /** With no variance where there is no sigma. That serves for a payoff, and for ending or restating a hedge. */
    public PricedContract priceAnyway(Contract contract, ContractState contractState) {
        return price(contract, contractState, sigmas.of(contract));
    }

    private PricedContract price(Contract contract, ContractState contractState, SigmaChoice sigma) {
        ChainTerms terms = ChainTerms.of(contract, contract.expiry(), sigma);
        ExpiryPricers.Paced paced = pricers.with(sigma, terms);
        OptionValuer option =
                lattices.valuer(withShift(paced.pricer()), terms, contract.type(), state.spot(), contract.strike());
        Valuation value = option.value();
        ModelParameters parameters = option.pricer.plain().parameters();
        Expiry left = option.pricer.plain().expiry();
        boolean hasSigma = !(sigma instanceof SigmaChoice.Unknown);
        OptionPrice price = new OptionPrice(
                contract.id(),
                contract.underlying(),
                time,
                contractState,
                contract.type(),
                contract.strike(),
                contract.expiry(),
                contract.position(),
                state.spot(),
                spotTime,
                value.price(),
                option.blackScholesPrice(),
                value.delta(),
                value.gamma(),
                value.vega() / rootSecondsPerYear * POINT,
                contractState == ContractState.EXPIRED ? 0 : thetaPerDay(value, paced),
                value.rho() * POINT,
                value.alphaPerSecond(),
                hasSigma ? parameters.sigmaPerSqrtSecond() : null,
                hasSigma ? parameters.tauSeconds() : null,
                left.tradingSeconds(),
                left.extraVariance(),
                state.curve().basis().calibrationTime(),
                sigma instanceof SigmaChoice.Modelled && state.curve().basis().isProvisional());
        return new PricedContract(contract, price, sigma, option, this);
    }

    /** A day holds one session, one calendar day's interest and, while any is left, one night. */
    private double thetaPerDay(Valuation value, ExpiryPricers.Paced paced) {
        return value.thetaPerTradingSecond() * paced.pace() * state.calendar().tradingSecondsPerSession()
                + value.thetaPerCalendarYear() / DAYS_PER_YEAR
                - value.varianceSlope() * paced.nightVariance();
    }

    public OptionValuer valuer(Contract contract) {
        return valuer(contract, contract.strike(), contract.expiry(), sigmas.of(contract));
    }

    /**
     * For an option that has the contract's terms but for its strike and expiry, such as its hedge.
     *
     * @param itsQuote null unless that option is listed
     */
    public OptionValuer siblingValuer(
            Contract contract, double strike, Instant expiry, @Nullable ContractQuote itsQuote) {
        return valuer(contract, strike, expiry, sigmas.ofSibling(contract, strike, expiry, itsQuote));
    }

    private OptionValuer valuer(Contract contract, double strike, Instant expiry, SigmaChoice sigma) {
        ChainTerms terms = ChainTerms.of(contract, expiry, sigma);
        return lattices.valuer(
                withShift(pricers.with(sigma, terms).pricer()), terms, contract.type(), state.spot(), strike);
    }

    private ContractPricer withShift(ContractPricer pricer) {
        return annualSigmaShift == 0
                ? pricer
                : pricer.withSigma(Math.max(
                        0, pricer.plain().parameters().sigmaPerSqrtSecond() + annualSigmaShift / rootSecondsPerYear));
    }

    public QuoteChain quotes() {
        return state.quotes();
    }

    public QuoteRule quoteRule() {
        return sigmas.quoteRule;
    }

    /** What a fit of the surface reads. */
    public QuotedMarket forFit() {
        return new QuotedMarket(
                state.timeMicros(),
                state.spot(),
                quotes(),
                quoteRule(),
                lattices.dividendsAhead,
                new QuoteRestater(state, lattices));
    }

    /** The surface as its topic has it. */
    public SurfaceDescription surface() {
        return new SurfaceDescription(this, sigmas.surface);
    }

    /** Of the events that come before this time and that the spot does not show yet. */
    public double eventVarianceTo(long endMicros) {
        return state.curve().eventVariance(state.timeMicros(), state.spotMicros(), endMicros);
    }

    public double eventVarianceOfNextDay() {
        return state.curve().eventVarianceOfNextDay(state.timeMicros(), state.spotMicros(), Long.MAX_VALUE);
    }

    /** Whether the price rests on a forecast that has learnt from far less time than the option has to run. */
    public boolean isFarBeyondHistory(PricedContract priced) {
        return priced.sigma() instanceof SigmaChoice.Modelled
                && state.curve().isFarBeyondHistory(priced.price().tradingSecondsToExpiry());
    }

    public ImpliedSigma implied(ContractQuote quoted) {
        return sigmas.implied(quoted);
    }

    public QuoteFigures quoteFigures(PricedContract priced) {
        ContractQuote quoted = quotes().of(priced.contract());
        return quoted == null
                ? QuoteFigures.NONE
                : QuoteFigures.of(
                        quoted, sigmas, priced.price().price(), modelOf(priced.contract()), rootSecondsPerYear);
    }

    /** That one of the {@link #quoteFigures} alone, which needs no implied sigma. */
    public @Nullable Double edge(PricedContract priced) {
        ContractQuote quoted = quotes().of(priced.contract());
        return quoted == null || quoteRule().problem(quoted) != null
                ? null
                : QuoteFigures.edge(quoted, priced.price().price());
    }

    /** Null while there is no tau, and where prices are given the velocity already. */
    public @Nullable VelocityEstimate velocityBeyondPrices() {
        return state.velocityForPrices() == null ? state.velocity() : null;
    }

    /** Where the price is heading. */
    public double fairSpot() {
        VelocityEstimate velocity = state.velocity();
        return velocity == null
                ? state.spot()
                : velocity.fairSpot(
                        state.spot(), state.curve().basis().parameters().tauSeconds());
    }

    /** The annual sigma of a price, with the nights folded in. Null with no sigma, or no trading time left. */
    public @Nullable Double annualSigma(PricedContract priced) {
        return priced.sigma() instanceof SigmaChoice.Unknown
                ? null
                : annualSigma(priced.option().pricer.plain());
    }

    /** The same as the fit or the forecast has it for the contract's expiry, whatever the contract is priced with. */
    public @Nullable Double modelSigma(Contract contract) {
        return annualSigma(modelOf(contract));
    }

    private @Nullable Double annualSigma(@Nullable ExpiryPricer pricer) {
        return pricer == null || pricer.expiry().tradingSeconds() == 0
                ? null
                : state.curve().annualSigma(pricer);
    }

    private @Nullable ExpiryPricer modelOf(Contract contract) {
        return state.hasModel()
                ? pricers.modelled(ChainTerms.of(contract, contract.expiry()))
                        .pricer()
                        .plain()
                : null;
    }

    /** A call counts from the last session before an ex-date, as there is no later chance. */
    public boolean isBestExercised(PricedContract priced) {
        Contract contract = priced.contract();
        if (contract.style() == ExerciseStyle.EUROPEAN) {
            return false;
        }
        if (priced.option().isBestExercised()) {
            return true;
        }
        double gain = state.spot() - contract.strike();
        InstrumentAction dividend =
                contract.type() == OptionType.CALL && priced.option().pricer.forwardDividends() > 0 && gain > 0
                        ? lattices.imminentDividend()
                        : null;
        if (dividend == null) {
            return false;
        }
        ChainTerms terms = ChainTerms.of(contract, contract.expiry(), priced.sigma());
        ContractPricer after = priced.sigma() instanceof SigmaChoice.Even even
                ? ExpiryPricers.withVariances(
                        lattices.afterNextAction().even(terms), terms, even.perSqrtSecond(), even.nightVariance(), null)
                : lattices.afterNextAction().modelled(terms);
        return gain
                > lattices.valuer(
                                withShift(after),
                                terms,
                                contract.type(),
                                dividend.restate(state.spot()),
                                contract.strike())
                        .price();
    }
}
