package io.kappa.model;

/**
 * What prices so far say of the true log price R and its velocity V: the state of a Kalman filter, which is exact for this
 * model. The variances are for a sigma of 1, so they carry over to any other.
 *
 * @param offset the mean of R less the last log price, which differ by bid-ask noise
 */
public record VelocityEstimate(
        double offset, double velocityPerSecond, double offsetVariance, double covariance, double velocityVariance) {
    /**
     * After one price, which says nothing of V.
     *
     * @param noiseSeconds the variance of a log price's noise, over sigma squared
     */
    public static VelocityEstimate unknown(double tauSeconds, double noiseSeconds) {
        Require.positive("tauSeconds", tauSeconds);
        return new VelocityEstimate(0, 0, noiseSeconds, 0, 1 / (2 * tauSeconds));
    }

    /** The law of the time between two prices, for {@link #after}. */
    public static Moments step(double tauSeconds, double seconds) {
        return new ReturnProcess(new ModelParameters(1, tauSeconds), 0).given(1, seconds);
    }

    /** By how much the next log return, without drift, differs from what was expected. */
    public double surprise(Moments step, double logReturn) {
        return logReturn - offset - step.returnMean() * velocityPerSecond;
    }

    /** The variance of R after a step, for a sigma of 1. */
    public double returnVariance(Moments step) {
        double memorySeconds = step.returnMean();
        return offsetVariance
                + memorySeconds * (2 * covariance + memorySeconds * velocityVariance)
                + step.returnVariance();
    }

    /** After one more price. The step and the noise must not both be 0. */
    public VelocityEstimate after(Moments step, double logReturn, double noiseSeconds) {
        double persistence = step.velocityMean();
        double ofReturn = returnVariance(step);
        double shared = persistence * (covariance + step.returnMean() * velocityVariance) + step.covariance();
        double ofVelocity = persistence * persistence * velocityVariance + step.velocityVariance();
        double noiseShare = noiseSeconds / (ofReturn + noiseSeconds);
        double gain = shared / (ofReturn + noiseSeconds);
        double surprise = surprise(step, logReturn);
        return new VelocityEstimate(
                0 - noiseShare * surprise,
                persistence * velocityPerSecond + gain * surprise,
                noiseShare * ofReturn,
                noiseShare * shared,
                Math.max(0, ofVelocity - gain * shared));
    }

    /** Under a new tau, V is no less well known than it would be with no prices at all. */
    public VelocityEstimate withTau(double tauSeconds) {
        double excess = velocityVariance * 2 * tauSeconds;
        return excess <= 1
                ? this
                : new VelocityEstimate(
                        offset,
                        velocityPerSecond / Math.sqrt(excess),
                        offsetVariance,
                        covariance / Math.sqrt(excess),
                        velocityVariance / excess);
    }

    /** Where the price is heading: exp(R + tau V). */
    public double fairSpot(double spot, double tauSeconds) {
        return spot * Math.exp(offset + tauSeconds * velocityPerSecond);
    }
}
