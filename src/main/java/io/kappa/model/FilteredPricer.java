package io.kappa.model;

import org.jspecify.annotations.Nullable;

/**
 * Prices, Greeks and hedges given a {@link VelocityEstimate}. The log price at expiry has the mean R + tau (1 - a) V, and
 * the variance that the estimate leaves. The drift makes the price average to the {@link ExpiryPricer}'s. Greeks hold the
 * estimate fixed. With no estimate, no tau or no time left, every result is that pricer's own.
 */
public final class FilteredPricer {
    private final ExpiryPricer plain;
    private final BlackFormula formula;
    private final double memorySeconds;
    private final Shift bySigma;
    private final Shift byTau;
    private final Shift byTimeLeft;

    /** The slopes, in one parameter, of what the estimate adds to the mean log return and to its variance. */
    private record Shift(double mean, double variance) {
        static final Shift NONE = new Shift(0, 0);

        double onPrice(double shareLeg, double varianceSlope) {
            return shareLeg * (mean + variance / 2) + varianceSlope * variance;
        }
    }

    public FilteredPricer(ExpiryPricer plain, @Nullable VelocityEstimate estimate) {
        this.plain = plain;
        double tau = plain.parameters().tauSeconds();
        double seconds = plain.expiry().tradingSeconds();
        if (estimate == null || tau == 0 || seconds == 0) {
            formula = plain.formula();
            memorySeconds = 0;
            bySigma = Shift.NONE;
            byTau = Shift.NONE;
            byTimeLeft = Shift.NONE;
            return;
        }
        Moments life = VelocityEstimate.step(tau, seconds);
        double rate = plain.parameters().variancePerSecond();
        double velocity = estimate.velocityPerSecond();
        memorySeconds = life.returnMean();
        double variance = rate * estimate.returnVariance(life) + plain.expiry().extraVariance();
        double added = variance - plain.variance();
        double logForward = estimate.offset() + memorySeconds * velocity + added / 2;
        Require.boundedGrowth("velocity", logForward);
        formula = plain.formula().withVariance(variance).withForwardMovedBy(logForward);

        double byMemory =
                2 * rate * (estimate.covariance() + memorySeconds * (estimate.velocityVariance() - 1 / (2 * tau)));
        double memoryByTau = Decay.tauSlopeShare(seconds / tau);
        bySigma = new Shift(0, rate == 0 ? 0 : 2 * added / Math.sqrt(rate));
        byTau = new Shift(memoryByTau * velocity, memoryByTau * byMemory + rate * Math.pow(memorySeconds / tau, 2) / 2);
        byTimeLeft = new Shift(life.velocityMean() * velocity, life.velocityMean() * byMemory);
    }

    /** The pricer that knows only the spot. */
    public ExpiryPricer plain() {
        return plain;
    }

    /** The price and its Greeks. */
    public Valuation value(OptionType type, double spot, double strike) {
        if (memorySeconds == 0) {
            return plain.value(type, spot, strike);
        }
        BlackFormula.Terms terms = formula.terms(type, spot, strike);
        ModelParameters parameters = plain.parameters();
        Expiry expiry = plain.expiry();
        double seconds = expiry.tradingSeconds();
        double slope = 0.5 * terms.density() * formula.inverseDeviation();
        double shareLeg = terms.shareLeg();
        return new Valuation(
                terms.price(),
                0 + shareLeg / spot,
                2 * slope / spot / spot,
                2 * slope * parameters.sigmaPerSqrtSecond() * parameters.effectiveSeconds(seconds)
                        + bySigma.onPrice(shareLeg, slope),
                0 - slope * parameters.returnVarianceRate(seconds) - byTimeLeft.onPrice(shareLeg, slope),
                0 + expiry.yield() * shareLeg - expiry.rate() * terms.strikeLeg(),
                0 + expiry.years() * terms.strikeLeg(),
                0 + slope * parameters.returnVarianceTauSlope(seconds) + byTau.onPrice(shareLeg, slope),
                slope);
    }

    /**
     * Hedges an option with a secondary one of the same type: psi = C_V / C'_V.
     *
     * @param secondary the pricer for the secondary option's expiry, which may be this one
     */
    public PsiHedge hedge(
            OptionType type, double spot, double strike, FilteredPricer secondary, double secondaryStrike) {
        double memoryRatio =
                memorySeconds == 0 || secondary.memorySeconds == 0 ? 1 : memorySeconds / secondary.memorySeconds;
        return formula.hedge(type, spot, strike, secondary.formula, secondaryStrike, memoryRatio);
    }
}
