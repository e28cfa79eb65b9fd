package io.kappa.pipeline.calibrate;

import io.kappa.pipeline.variance.PaneScatter;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.TDistribution;

/**
 * How many standard errors make a result significant. It widens a normal score by Student's t, so that chance passes it
 * no more often when the standard error is itself an estimate.
 */
final class StudentThreshold {
    private static final int MAX_DEGREES_OF_FREEDOM = 32;

    /** Tabled, because each quantile is found by a search that would cost more than a whole fit. */
    private final double[] scores;

    StudentThreshold(double normalScore) {
        double probability = new NormalDistribution(null, 0, 1).cumulativeProbability(normalScore);
        scores = IntStream.rangeClosed(1, MAX_DEGREES_OF_FREEDOM)
                .mapToDouble(
                        degrees -> new TDistribution(null, degrees, 1e-4).inverseCumulativeProbability(probability))
                .toArray();
    }

    /** The threshold, in the units of the quantity whose uncertainty this is. */
    double margin(PaneScatter.Uncertainty uncertainty) {
        return scores[Math.min(uncertainty.degreesOfFreedom(), scores.length) - 1] * uncertainty.standardError();
    }
}
