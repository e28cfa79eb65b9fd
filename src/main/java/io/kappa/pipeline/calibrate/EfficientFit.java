package io.kappa.pipeline.calibrate;

import io.kappa.pipeline.variance.Measurement;
import java.nio.ByteBuffer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.jspecify.annotations.Nullable;

/**
 * A fit by generalised least squares. The variances' exact covariance fails on real data, where the model is never exact,
 * so each also gets an independent error: a few times the least under which the model would pass a test.
 *
 * @param modelError that error, as a share of the variance
 */
record EfficientFit(Measurement.Grid grid, Curve curve, Weighting weighting, double modelError) {
    private static final double LEAST_FLOOR = 0.0005;
    private static final double GREATEST_FLOOR = 0.3;
    private static final double FLOOR_STEP = 2;
    private static final double ERROR_IN_FLOORS = 4;

    /** Small enough to bring tau close to its final value, and large enough for most data. */
    private static final double FIRST_FLOOR = 0.01;

    private static final double FIRST_LOG_TAU_TOLERANCE = 0.003;

    /** By degrees of freedom, the 90th percentile of chi-squared. */
    private static final double[] LIMITS = IntStream.rangeClosed(0, 32)
            .mapToDouble(degrees ->
                    new ChiSquaredDistribution(null, Math.max(degrees, 1), 1e-3).inverseCumulativeProbability(0.9))
            .toArray();

    /** The test fails by degrees, within this share of its limit either way, so that the floor never jumps. */
    private static final double BLUR = 0.5;

    /** A sum of squares that grows by this factor asks for a floor about a tenth higher. */
    private static final double MAX_RISE_OF_SQUARES = 1.25;

    /** Improves on a usable fit with relative weights, whose tau is kept if it is 0. */
    static EfficientFit from(Curve relative, Measurement measured, DoubleUnaryOperator floor) {
        double[] scales = relative.variances(measured);
        double[][] covariances = SamplingErrors.relative(measured, relative);
        double modelError = ERROR_IN_FLOORS * floor.applyAsDouble(leastFloor(relative, measured, scales, covariances));
        Weighting weighting = Weighting.of(measured, scales, covariances, modelError);
        return new EfficientFit(
                measured.grid(),
                relative.refitted(measured, weighting, Curve.LOG_TAU_TOLERANCE),
                weighting,
                modelError);
    }

    /** The fit to a later measurement under the same weights. Null if they no longer suit. */
    @Nullable
    EfficientFit followedTo(Measurement measured) {
        if (!measured.grid().equals(grid)) {
            return null;
        }
        Weighting same = weighting.on(measured);
        Curve later = curve.nudged(measured, same);
        return later != null && later.residualSquares() <= MAX_RISE_OF_SQUARES * curve.residualSquares()
                ? new EfficientFit(grid, later, same, modelError)
                : null;
    }

    private static double leastFloor(Curve relative, Measurement measured, double[] scales, double[][] covariances) {
        Curve near = relative.tauSeconds() == 0
                ? relative
                : relative.refitted(
                        measured, Weighting.of(measured, scales, covariances, FIRST_FLOOR), FIRST_LOG_TAU_TOLERANCE);
        Slopes slopes = Slopes.of(near, measured, scales);
        double limit = LIMITS[Math.max(0, measured.size() - slopes.parameters())];
        double steps = 0;
        double excess = 0;
        for (double floor = LEAST_FLOOR; floor < GREATEST_FLOOR; floor *= FLOOR_STEP) {
            // A step cannot lower the sum of squares by more than its own square, so a clear failure needs no new sum.
            excess /= FLOOR_STEP * FLOOR_STEP;
            if (excess < 1 + BLUR) {
                excess = slopes.leastSquares(Weighting.of(measured, scales, covariances, floor)) / limit;
            }
            if (!(excess > 1 - BLUR)) {
                break;
            }
            steps += Math.min(1, (excess - 1 + BLUR) / (2 * BLUR));
        }
        return LEAST_FLOOR * Math.pow(FLOOR_STEP, steps);
    }

    void save(ByteBuffer out) {
        out.putInt(grid.lagBits()).putInt(grid.barSeconds());
        out.putDouble(curve.variancePerSecond()).putDouble(curve.tauSeconds());
        out.putDouble(curve.noiseVariance()).putDouble(curve.residualSquares());
        weighting.save(out);
        out.putDouble(modelError);
    }

    static EfficientFit restore(ByteBuffer in) {
        return new EfficientFit(
                new Measurement.Grid(in.getInt(), in.getInt()),
                new Curve(in.getDouble(), in.getDouble(), in.getDouble(), in.getDouble()),
                Weighting.restore(in),
                in.getDouble());
    }
}
