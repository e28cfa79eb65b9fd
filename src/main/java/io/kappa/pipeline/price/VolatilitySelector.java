package io.kappa.pipeline.price;

import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.model.ContractPricer;
import io.kappa.model.ExpiryPricer;
import io.kappa.model.OptionType;
import io.kappa.model.Smile;
import io.kappa.model.VelocityEstimate;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.Forecast;
import io.kappa.pipeline.HedgeBasis;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.Volatility;
import io.kappa.pipeline.forecast.Outlook;
import io.kappa.pipeline.forecast.VarianceCurve;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Chooses each option's sigma at one moment: its own, the market's, or the model's. */
final class VolatilitySelector {
    private final MarketState now;
    private final LatticeCache lives;
    private final LatestQuotes quotes;
    private final QuoteRule rule;
    private final TradingCalendar calendar;
    private final boolean usesMarket;
    private final @Nullable VelocityEstimate velocity;
    private final Map<ChainTerms, Pricing> modelled = new HashMap<>();
    private final Map<ChainTerms, ContractPricer> even = new HashMap<>();
    private final Map<Side, Optional<MarketSmile>> smiles = new HashMap<>();

    private record Side(ChainTerms terms, OptionType type) {}

    private record MarketSmile(Smile smile, boolean isFromOldQuotes) {}

    VolatilitySelector(MarketState now, LatticeCache lives, LatestQuotes quotes, QuoteRule rule) {
        this.rule = rule;
        this.now = now;
        this.lives = lives;
        this.quotes = quotes;
        InstrumentSettings settings = lives.start.curve().settings();
        calendar = settings.calendar();
        usesMarket = settings.pricing().volatility() == Volatility.MARKET;
        velocity = settings.pricing().hedgeBasis() == HedgeBasis.VELOCITY ? now.velocity() : null;
    }

    Pricing of(Contract contract) {
        return of(contract, contract.expiry(), contract.strike(), usesMarket ? quotes.of(contract.id()) : null);
    }

    /** For the option that has the contract's other terms. */
    Pricing ofSecondary(Contract contract, HedgeInstrument secondary) {
        ContractQuote listed = quotes.ofSecondary(contract, secondary);
        Pricing pricing = of(contract, secondary.expiry(), secondary.strike(), usesMarket ? listed : null);
        if (!pricing.isModelled() || !usesMarket) {
            return pricing;
        }
        Pricing own = of(contract);
        return own.isModelled()
                ? pricing
                : withSigma(
                        ChainTerms.of(contract, secondary.expiry()),
                        own.pricer().plain().parameters().sigmaPerSqrtSecond(),
                        Forecast.Source.MARKET,
                        true,
                        own.isFromOldQuotes());
    }

    private Pricing of(Contract contract, Instant expiry, double strike, @Nullable ContractQuote quoted) {
        ChainTerms terms = ChainTerms.of(contract, expiry);
        if (contract.sigma() != null) {
            return withSigma(
                    terms,
                    contract.sigma() / Math.sqrt(calendar.tradingSecondsPerYear()),
                    Forecast.Source.GIVEN,
                    false,
                    false);
        }
        double implied = quoted == null ? Double.NaN : marketSigma(quoted);
        if (quoted != null && !Double.isNaN(implied)) {
            return withSigma(
                    terms,
                    implied,
                    Forecast.Source.MARKET,
                    false,
                    implied(quoted).problem() != null);
        }
        MarketSmile market = usesMarket
                ? smiles.computeIfAbsent(new Side(terms, contract.type()), this::smile)
                        .orElse(null)
                : null;
        return market == null
                ? modelled(terms)
                : withSigma(
                        terms, market.smile().sigmaAt(strike), Forecast.Source.MARKET, true, market.isFromOldQuotes());
    }

    /** What the quote implies, or else what the contract's last usable one did. NaN with neither. */
    private double marketSigma(ContractQuote quoted) {
        LatticeCache.Implied implied = implied(quoted);
        return implied.problem() == null || Micros.of(quoted.contract().expiry()) <= now.timeMicros()
                ? implied.sigma()
                : quotes.lastSigmas.of(quoted.contract().id());
    }

    Pricing modelled(ChainTerms terms) {
        Pricing known = modelled.get(terms);
        if (known == null) {
            VarianceCurve curve = lives.start.curve();
            known = new Pricing(
                    lives.modelled(terms).at(formula(curve, terms), velocity),
                    now.hasBasis() ? curve.source() : null,
                    false,
                    false,
                    curve.nextDay(now.timeMicros(), now.spotMicros(), Micros.of(terms.expiry())));
            modelled.put(terms, known);
        }
        return known;
    }

    LatticeCache.Implied implied(ContractQuote quoted) {
        OptionQuote.Problem problem = rule.problem(quoted);
        double spot = Double.isNaN(quoted.spot()) ? now.spot() : quoted.spot();
        return problem == null
                ? lives.implied(quoted, spot)
                : new LatticeCache.Implied(quoted, spot, Double.NaN, problem);
    }

    private Pricing withSigma(
            ChainTerms terms, double sigma, Forecast.Source source, boolean isFromSmile, boolean isFromOldQuotes) {
        return new Pricing(
                even(terms).withSigma(sigma),
                source,
                isFromSmile,
                isFromOldQuotes,
                new Outlook.Rates(sigma * sigma, 0));
    }

    private ContractPricer even(ChainTerms terms) {
        return even.computeIfAbsent(terms, unused -> lives.even(terms).at(formula(lives.evenCurve, terms), velocity));
    }

    private ExpiryPricer formula(VarianceCurve curve, ChainTerms terms) {
        return curve.pricer(
                now.timeMicros(), now.spotMicros(), Micros.of(terms.expiry()), terms.rate(), terms.dividendYield());
    }

    /** Calls and puts disagree where the rate or the yield is off, so the other type counts only where this one has no two. */
    private Optional<MarketSmile> smile(Side side) {
        NavigableMap<Double, ContractQuote> quoted =
                withSigmaByStrike(side.type(), side.terms().expiry());
        if (quoted.size() < 2) {
            withSigmaByStrike(
                            side.type() == OptionType.CALL ? OptionType.PUT : OptionType.CALL,
                            side.terms().expiry())
                    .forEach(quoted::putIfAbsent);
        }
        if (quoted.isEmpty()) {
            return Optional.empty();
        }
        NavigableMap<Double, Double> sigmas = new TreeMap<>();
        quoted.forEach((strike, each) -> sigmas.put(strike, marketSigma(each)));
        return Optional.of(new MarketSmile(
                new Smile(even(side.terms()), now.spot(), sigmas),
                quoted.values().stream().allMatch(each -> implied(each).problem() != null)));
    }

    private NavigableMap<Double, ContractQuote> withSigmaByStrike(OptionType type, Instant expiry) {
        NavigableMap<Double, ContractQuote> byStrike = new TreeMap<>();
        for (ContractQuote quoted : quotes.at(type, expiry)) {
            if (!Double.isNaN(marketSigma(quoted))) {
                byStrike.putIfAbsent(quoted.contract().strike(), quoted);
            }
        }
        return byStrike;
    }
}
