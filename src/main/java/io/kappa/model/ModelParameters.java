package io.kappa.model;

import java.util.OptionalDouble;

/**
 * The model's two parameters, both in trading time. The log return R and its velocity V follow
 *
 * <pre>  dR = (mu + V) dt,    dV = -V / tau dt + (sigma / tau) dW</pre>
 *
 * @param sigmaPerSqrtSecond the volatility that returns show over horizons far beyond tau
 * @param tauSeconds how long returns stay correlated; 0 gives Black-Scholes
 */
public record ModelParameters(double sigmaPerSqrtSecond, double tauSeconds) {
    private static final int NEWTON_ROUNDS = 6;

    public ModelParameters {
        Require.nonNegative("sigmaPerSqrtSecond", sigmaPerSqrtSecond);
        Require.nonNegative("tauSeconds", tauSeconds);
    }

    /** From an annual volatility, as a fraction. The NYSE's year has 252 * 390 * 60 trading seconds. */
    public static ModelParameters ofAnnual(double annualSigma, double tauSeconds, double tradingSecondsPerYear) {
        Require.nonNegative("annualSigma", annualSigma);
        Require.positive("tradingSecondsPerYear", tradingSecondsPerYear);
        return new ModelParameters(annualSigma / Math.sqrt(tradingSecondsPerYear), tauSeconds);
    }

    /** The volatility over a year of this many trading seconds, as a fraction. */
    public double annualSigma(double tradingSecondsPerYear) {
        Require.positive("tradingSecondsPerYear", tradingSecondsPerYear);
        return sigmaPerSqrtSecond * Math.sqrt(tradingSecondsPerYear);
    }

    /** The same sigma with tau = 0: Black-Scholes. */
    public ModelParameters uncorrelated() {
        return new ModelParameters(sigmaPerSqrtSecond, 0);
    }

    /**
     * The variance of the log return over a horizon t: kappa(t) = sigma^2 (t - tau (1 - exp(-t / tau))).
     *
     * <p>It is sigma^2 t for tau = 0, and approaches sigma^2 t^2 / (2 tau) for t far below tau.
     */
    public double returnVariance(double horizonSeconds) {
        return variancePerSecond() * effectiveSeconds(horizonSeconds);
    }

    /** The slope of kappa in the horizon, per second: sigma^2 (1 - exp(-t / tau)). It is 0 at t = 0. */
    public double returnVarianceRate(double horizonSeconds) {
        return variancePerSecond() * Decay.forgotten(inTaus(horizonSeconds));
    }

    /** The slope of kappa in tau, per second: -sigma^2 (1 - (1 + t / tau) exp(-t / tau)). Never positive. */
    public double returnVarianceTauSlope(double horizonSeconds) {
        return -variancePerSecond() * Decay.tauSlopeShare(inTaus(horizonSeconds));
    }

    /** The tau at which this sigma gives this variance over the horizon. Empty unless it lies above 0 and up to sigma^2 t. */
    public OptionalDouble tauFor(double variance, double horizonSeconds) {
        double share = variance / (variancePerSecond() * horizonSeconds);
        if (!(share > 0 && share <= 1)) {
            return OptionalDouble.empty();
        }
        // The share is concave in t / tau and at most half of it, so Newton's steps rise to the root.
        double inTaus = share < 0.5 ? 2 * share : Math.max(1, 1 / (1 - share) - 1);
        for (int round = 0; round < NEWTON_ROUNDS && share < 1; round++) {
            inTaus += (share - Decay.varianceShare(inTaus))
                    * inTaus
                    * inTaus
                    / Math.max(Decay.tauSlopeShare(inTaus), Double.MIN_NORMAL);
        }
        return OptionalDouble.of(horizonSeconds / inTaus);
    }

    /** kappa / sigma^2: the time over which uncorrelated returns gather the same variance. */
    double effectiveSeconds(double horizonSeconds) {
        return horizonSeconds * Decay.varianceShare(inTaus(horizonSeconds));
    }

    double variancePerSecond() {
        return sigmaPerSqrtSecond * sigmaPerSqrtSecond;
    }

    double inTaus(double horizonSeconds) {
        Require.nonNegative("horizonSeconds", horizonSeconds);
        return Decay.ratio(horizonSeconds, tauSeconds);
    }
}
