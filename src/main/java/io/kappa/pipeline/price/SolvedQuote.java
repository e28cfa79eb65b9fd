package io.kappa.pipeline.price;

import io.kappa.model.ExpiryPricer;
import io.kappa.pipeline.quotes.ContractQuote;
import io.kappa.pipeline.quotes.ImpliedSigma;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What one quote implies, with all that this follows from, so that it is solved once however often its contract is priced.
 * It holds no pricer, and so keeps no lattice alive.
 */
final class SolvedQuote {
    final ImpliedSigma sigma;

    /** If so, the minute in which it was solved plays no part. */
    final boolean needsNoLattice;

    private final ContractQuote quoted;
    private final double spot;
    private final ChainTerms terms;
    private @Nullable Details details;

    /**
     * What only the book shows. The sigmas are per root second, and the rest is as of the quote's own time.
     *
     * @param variance to the expiry, at the mid's sigma
     */
    record Details(
            OptionalDouble bidSigma, OptionalDouble askSigma, double variance, double years, double tradingSeconds) {}

    SolvedQuote(ContractQuote quoted, double spot, ChainTerms terms, OptionValuer asQuoted) {
        this.quoted = quoted;
        this.spot = spot;
        this.terms = terms;
        sigma = asQuoted.implied((quoted.bid() + quoted.ask()) / 2);
        needsNoLattice = asQuoted.pricer.needsNoLattice(quoted.contract().type());
    }

    boolean isOf(ContractQuote other, double otherSpot, ChainTerms otherTerms) {
        return spot == otherSpot
                && quoted.quote().equals(other.quote())
                && terms.equals(otherTerms)
                && quoted.contract().equals(other.contract());
    }

    /** For a usable sigma. */
    Details details(Supplier<OptionValuer> asQuoted) {
        if (details == null) {
            OptionValuer option = asQuoted.get();
            ExpiryPricer market = option.pricer.withSigma(sigma.perSqrtSecond()).plain();
            details = new Details(
                    option.sigmaFor(quoted.bid()),
                    option.sigmaFor(quoted.ask()),
                    market.variance(),
                    market.expiry().years(),
                    market.expiry().tradingSeconds());
        }
        return details;
    }
}
