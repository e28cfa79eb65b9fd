package io.kappa.pipeline.calibrate;

import io.kappa.pipeline.variance.MeasuredVariances;
import io.kappa.pipeline.variance.PaneScatter;

/**
 * The statistical test for whether there is a tau at all. With one, the variance per second rises from a short lag to a
 * lag four times as long. Without one, it is flat or falls.
 */
final class CorrelationDetector {
    private static final double LONGEST_SHORT_LAG_SECONDS = 8 * 60;
    private static final int LAG_RATIO = 4;

    /** Real noise is not quite white, so only a rise by more than this factor counts once noise is taken off. */
    private static final double LEAST_RISE_NET_OF_NOISE = 1.25;

    private static final StudentThreshold TO_ENTER = new StudentThreshold(2.6);

    /** Lower than {@link #TO_ENTER}, so that evidence near the threshold does not flip prices to and fro. */
    private static final StudentThreshold TO_STAY = new StudentThreshold(1.9);

    private final MeasuredVariances measured;
    private final PaneScatter scatter;
    private final StudentThreshold threshold;

    CorrelationDetector(MeasuredVariances measured, PaneScatter scatter, boolean foundBefore) {
        this.measured = measured;
        this.scatter = scatter;
        threshold = foundBefore ? TO_STAY : TO_ENTER;
    }

    boolean findsCorrelation() {
        double lastShortLagSeconds = Math.max(LONGEST_SHORT_LAG_SECONDS, measured.lagSeconds(0));
        int longer = 0;
        for (int shorter = 0; measured.lagSeconds(shorter) <= lastShortLagSeconds; shorter++) {
            while (measured.lagSeconds(longer) < LAG_RATIO * measured.lagSeconds(shorter)) {
                if (++longer == measured.size()) {
                    return false;
                }
            }
            if (rises(shorter, longer) || (shorter > 0 && risesNetOfNoise(shorter, longer))) {
                return true;
            }
        }
        return false;
    }

    /** The rise is judged as a ratio, so that an hour that is merely more volatile adds no scatter. */
    private boolean rises(int shorter, int longer) {
        double shortRate = measured.variance(shorter) / measured.lagSeconds(shorter);
        double longRate = measured.variance(longer) / measured.lagSeconds(longer);
        double[] weights = new double[measured.size()];
        weights[shorter] = -1;
        weights[longer] = 1;
        return isSignificant(1 - shortRate / longRate, weights, longer);
    }

    /**
     * Bid-ask noise adds the same amount to every variance, and can hide a rise. This compares the growth in variance
     * since the shortest lag instead, from which the noise cancels.
     */
    private boolean risesNetOfNoise(int shorter, int longer) {
        double shortFactor = LEAST_RISE_NET_OF_NOISE / (measured.lagSeconds(shorter) - measured.lagSeconds(0));
        double longFactor = 1 / (measured.lagSeconds(longer) - measured.lagSeconds(0));
        double[] terms = new double[measured.size()];
        terms[0] = (shortFactor - longFactor) * measured.variance(0);
        terms[shorter] = -shortFactor * measured.variance(shorter);
        terms[longer] = longFactor * measured.variance(longer);
        return isSignificant(terms[0] + terms[shorter] + terms[longer], terms, longer);
    }

    private boolean isSignificant(double rise, double[] weights, int longer) {
        return rise > 0 && rise > threshold.margin(scatter.uncertaintyOf(weights, measured.lagSeconds(longer)));
    }
}
