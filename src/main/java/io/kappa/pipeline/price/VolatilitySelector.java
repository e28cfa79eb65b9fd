package io.kappa.pipeline.price;

import io.kappa.calendar.Micros;
import io.kappa.model.ModelParameters;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.Tails;
import io.kappa.pipeline.Volatility;
import io.kappa.pipeline.forecast.Events;
import io.kappa.pipeline.quotes.ContractQuote;
import io.kappa.pipeline.quotes.ImpliedSigma;
import io.kappa.pipeline.quotes.QuoteRule;
import io.kappa.pipeline.surface.FittedSurface;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Chooses each option's sigma in one market state. A contract's own beats all. Under {@link Volatility#MARKET} its quote's
 * is next. Then comes the surface, where the settings have one fitted, and last the model.
 */
final class VolatilitySelector {
    final QuoteRule quoteRule;

    /** Null with no fit of any expiry. */
    final @Nullable FittedSurface surface;

    private final MarketState state;
    private final LatticeCache lattices;
    private final ExpiryPricers pricers;
    private final boolean hasFatTails;
    private final boolean usesOwnQuotes;
    private final SigmaChoice modelled;
    private final Map<FittedSurface.Expiry, Boolean> isStale = new HashMap<>();

    VolatilitySelector(MarketState state, LatticeCache lattices, ExpiryPricers pricers) {
        this.pricers = pricers;
        hasFatTails = state.hasModel() && state.curve().settings().pricing().tails() == Tails.FAT;
        this.state = state;
        this.lattices = lattices;
        surface = state.slices().isEmpty() ? null : lattices.surface(state.slices(), state.spot());
        usesOwnQuotes = state.curve().settings().pricing().volatility() == Volatility.MARKET;
        modelled = state.hasModel() ? new SigmaChoice.Modelled(state.curve().source(), 1) : new SigmaChoice.Unknown();
        quoteRule = state.quoteRule();
    }

    SigmaChoice of(Contract contract) {
        return of(
                contract,
                contract.strike(),
                contract.expiry(),
                usesOwnQuotes ? state.quotes().of(contract) : null);
    }

    /** For an option with the contract's other terms. Where only the contract has the market's sigma, both take that. */
    SigmaChoice ofSibling(Contract contract, double strike, Instant expiry, @Nullable ContractQuote itsQuote) {
        SigmaChoice choice = of(contract, strike, expiry, usesOwnQuotes ? itsQuote : null);
        return usesOwnQuotes
                        && !(choice instanceof SigmaChoice.Even)
                        && of(contract) instanceof SigmaChoice.OwnQuote own
                ? own
                : choice;
    }

    private SigmaChoice of(Contract contract, double strike, Instant expiry, @Nullable ContractQuote quoted) {
        if (contract.sigma() != null) {
            return new SigmaChoice.Given(
                    contract.sigma() / Math.sqrt(state.calendar().tradingSecondsPerYear()), 0, 1);
        }
        if (contract.volatility() != null) {
            return overCalendarTime(contract.volatility(), expiry);
        }
        SigmaChoice.OwnQuote own = quoted == null ? null : fromQuote(quoted);
        if (own != null) {
            return own;
        }
        if (surface == null || Micros.of(expiry) <= state.timeMicros()) {
            return hasFatTails ? withFatTails(contract, strike, expiry) : modelled;
        }
        FittedSurface.Expiry smile = surface.expiry(contract, expiry);
        return new SigmaChoice.OnSurface(
                smile.sigmaPerSqrtSecond(strike),
                smile.nightVariance(strike, state.spotMicros()),
                smile.carry(),
                isStale.computeIfAbsent(smile, unused -> smile.isStale(quoteRule)),
                smile.isFarBeyondQuotes());
    }

    private SigmaChoice withFatTails(Contract contract, double strike, Instant expiry) {
        ChainTerms terms = ChainTerms.of(contract, expiry);
        OptionValuer plain =
                lattices.valuer(pricers.modelled(terms).pricer(), terms, contract.type(), state.spot(), strike);
        double deviations = Math.sqrt(plain.variance()) / 2 - plain.d1();
        return Double.isFinite(deviations)
                ? new SigmaChoice.Modelled(
                        state.curve().source(), lattices.tails(terms).ratioAt(deviations))
                : modelled;
    }

    /** The sigma at which kappa gives the variance that a broker's screen means. */
    private SigmaChoice.Given overCalendarTime(double volatility, Instant expiry) {
        long endMicros = Math.max(state.timeMicros(), Micros.of(expiry));
        double perYear = volatility * volatility;
        double variance = perYear * Micros.toYears(endMicros - state.timeMicros());
        ModelParameters unitSigma =
                new ModelParameters(1, state.curve().basis().parameters().tauSeconds());
        double seconds = state.calendar().tradingSecondsBetween(state.timeMicros(), endMicros);
        if (seconds == 0 || variance == 0) {
            return new SigmaChoice.Given(0, variance, 1);
        }
        double rate = variance / unitSigma.returnVariance(seconds);
        double inASession =
                rate * unitSigma.returnVarianceRate(seconds) * state.calendar().tradingSecondsPerSession();
        return new SigmaChoice.Given(Math.sqrt(rate), 0, perYear / MarketSnapshot.DAYS_PER_YEAR / inASession);
    }

    /** What the quote implies, or else what the contract's last usable one did. Null with neither. */
    private SigmaChoice.@Nullable OwnQuote fromQuote(ContractQuote quoted) {
        ImpliedSigma implied = implied(quoted);
        if (implied.isUsable()) {
            return withEventsApart(
                    quoted, implied.perSqrtSecond(), quoted.quote().timeMicros(), false);
        }
        ContractQuote.LastImplied last = quoted.lastImplied();
        return last == null
                        || Micros.of(quoted.contract().expiry()) <= state.timeMicros()
                        || quoteRule.isOvertakenByEvent(last.quoteMicros())
                ? null
                : withEventsApart(quoted, last.sigmaPerSqrtSecond(), last.quoteMicros(), true);
    }

    /** A quote's sigma has the events spread over its trading time, but their variance does not run off with that. */
    private SigmaChoice.OwnQuote withEventsApart(ContractQuote quoted, double sigma, long quoteMicros, boolean isOld) {
        Events events = state.curve().events();
        long expiryMicros = Micros.of(quoted.contract().expiry());
        if (events.variance(state.spotMicros(), expiryMicros) == 0) {
            return new SigmaChoice.OwnQuote(sigma, 0, isOld);
        }
        double variance = new ModelParameters(
                        sigma, state.curve().basis().parameters().tauSeconds())
                .returnVariance(
                        state.calendar().tradingSecondsBetween(Math.min(quoteMicros, expiryMicros), expiryMicros));
        double share = events.shareOf(variance, state.spotMicros(), expiryMicros);
        return new SigmaChoice.OwnQuote(sigma * Math.sqrt(1 - share), share * variance, isOld);
    }

    ImpliedSigma implied(ContractQuote quoted) {
        OptionQuote.Problem problem = quoteRule.problem(quoted);
        return problem == null ? solve(quoted).sigma : new ImpliedSigma(Double.NaN, problem);
    }

    /** For a quote that can be traded on. */
    SolvedQuote solve(ContractQuote quoted) {
        return lattices.solve(quoted, quoted.spotOr(state.spot()), termsOf(quoted));
    }

    OptionValuer asQuoted(ContractQuote quoted) {
        return lattices.asQuoted(quoted, quoted.spotOr(state.spot()), termsOf(quoted));
    }

    /** Where prices come from the surface, a quote is read against the same forward. */
    private ChainTerms termsOf(ContractQuote quoted) {
        Contract contract = quoted.contract();
        return surface == null || usesOwnQuotes
                ? ChainTerms.of(contract, contract.expiry())
                : ChainTerms.of(
                        contract,
                        contract.expiry(),
                        surface.expiry(contract, contract.expiry()).carry());
    }
}
