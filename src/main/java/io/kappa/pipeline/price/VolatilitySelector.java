package io.kappa.pipeline.price;

import io.kappa.calendar.Micros;
import io.kappa.model.OptionType;
import io.kappa.model.Smile;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.Volatility;
import io.kappa.pipeline.quotes.ContractQuote;
import io.kappa.pipeline.quotes.ImpliedSigma;
import io.kappa.pipeline.quotes.QuoteChain.Series;
import io.kappa.pipeline.quotes.QuoteRule;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Chooses each option's sigma in one market state. A contract's own beats all. Under {@link Volatility#MARKET} there follow
 * its quote's, and a smile through its expiry's quotes. The model's comes last.
 */
final class VolatilitySelector {
    final QuoteRule quoteRule;

    private final MarketState state;
    private final LatticeCache lattices;
    private final ExpiryPricers pricers;
    private final boolean usesMarket;
    private final SigmaChoice modelled;
    private final Map<SmileKey, Optional<MarketSmile>> smiles = new HashMap<>();

    private record SmileKey(ChainTerms terms, OptionType type) {}

    private record MarketSmile(Smile smile, boolean isOld) {}

    VolatilitySelector(MarketState state, LatticeCache lattices, ExpiryPricers pricers) {
        this.state = state;
        this.lattices = lattices;
        this.pricers = pricers;
        usesMarket = state.curve().settings().pricing().volatility() == Volatility.MARKET;
        modelled = state.hasModel() ? new SigmaChoice.Modelled(state.curve().source()) : new SigmaChoice.Unknown();
        quoteRule = new QuoteRule(
                state.calendar(),
                state.timeMicros(),
                state.spotMicros(),
                state.actions().isEmpty()
                        ? Long.MAX_VALUE
                        : state.actions().get(0).atMicros());
    }

    SigmaChoice of(Contract contract) {
        return of(
                contract,
                contract.strike(),
                contract.expiry(),
                usesMarket ? state.quotes().of(contract) : null);
    }

    /** For an option with the contract's other terms. Where only the contract has the market's sigma, both take that. */
    SigmaChoice ofSibling(Contract contract, double strike, Instant expiry, @Nullable ContractQuote itsQuote) {
        SigmaChoice choice = of(contract, strike, expiry, usesMarket ? itsQuote : null);
        return usesMarket && !(choice instanceof SigmaChoice.Even) && of(contract) instanceof SigmaChoice.FromQuotes own
                ? new SigmaChoice.FromQuotes(own.perSqrtSecond(), true, own.isOld())
                : choice;
    }

    private SigmaChoice of(Contract contract, double strike, Instant expiry, @Nullable ContractQuote quoted) {
        if (contract.sigma() != null) {
            return new SigmaChoice.Given(
                    contract.sigma() / Math.sqrt(state.calendar().tradingSecondsPerYear()));
        }
        SigmaChoice.FromQuotes own = quoted == null ? null : fromQuote(quoted);
        if (own != null) {
            return own;
        }
        MarketSmile market = usesMarket
                ? smiles.computeIfAbsent(new SmileKey(ChainTerms.of(contract, expiry), contract.type()), this::smile)
                        .orElse(null)
                : null;
        return market == null
                ? modelled
                : new SigmaChoice.FromQuotes(market.smile().sigmaAt(strike), true, market.isOld());
    }

    /** What the quote implies, or else what the contract's last usable one did. Null with neither. */
    private SigmaChoice.@Nullable FromQuotes fromQuote(ContractQuote quoted) {
        ImpliedSigma implied = implied(quoted);
        if (implied.isUsable()) {
            return new SigmaChoice.FromQuotes(implied.perSqrtSecond(), false, false);
        }
        ContractQuote.LastImplied last = quoted.lastImplied();
        return last == null || Micros.of(quoted.contract().expiry()) <= state.timeMicros()
                ? null
                : new SigmaChoice.FromQuotes(last.sigmaPerSqrtSecond(), false, true);
    }

    ImpliedSigma implied(ContractQuote quoted) {
        OptionQuote.Problem problem = quoteRule.problem(quoted);
        return problem == null
                ? lattices.implied(quoted, quoted.spotOr(state.spot()))
                : new ImpliedSigma(Double.NaN, problem);
    }

    OptionValuer asQuoted(ContractQuote quoted) {
        return lattices.asQuoted(quoted, quoted.spotOr(state.spot()));
    }

    /** Calls and puts disagree where the rate or the yield is off, so the other type counts only where this one has no two. */
    private Optional<MarketSmile> smile(SmileKey key) {
        NavigableMap<Double, SigmaChoice.FromQuotes> byStrike = new TreeMap<>();
        addSigmas(new Series(key.type(), key.terms().expiry()), byStrike);
        if (byStrike.size() < 2) {
            OptionType otherType = key.type() == OptionType.CALL ? OptionType.PUT : OptionType.CALL;
            addSigmas(new Series(otherType, key.terms().expiry()), byStrike);
        }
        if (byStrike.isEmpty()) {
            return Optional.empty();
        }
        NavigableMap<Double, Double> sigmas = new TreeMap<>();
        byStrike.forEach((strike, sigma) -> sigmas.put(strike, sigma.perSqrtSecond()));
        return Optional.of(new MarketSmile(
                new Smile(pricers.even(key.terms()), state.spot(), sigmas),
                byStrike.values().stream().allMatch(SigmaChoice.FromQuotes::isOld)));
    }

    private void addSigmas(Series series, Map<Double, SigmaChoice.FromQuotes> byStrike) {
        for (ContractQuote quoted : state.quotes().in(series)) {
            SigmaChoice.FromQuotes sigma = fromQuote(quoted);
            if (sigma != null) {
                byStrike.putIfAbsent(quoted.contract().strike(), sigma);
            }
        }
    }
}
