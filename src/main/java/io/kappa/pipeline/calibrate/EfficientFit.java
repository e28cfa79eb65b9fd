package io.kappa.pipeline.calibrate;

import io.kappa.pipeline.variance.MeasuredVariances;
import java.nio.ByteBuffer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.jspecify.annotations.Nullable;

/**
 * A fit by generalised least squares, which allows for how the measured variances err together.
 *
 * <p>The model's own covariances give bad fits on real data, which never follows it exactly. So each variance also gets
 * an independent error. The <em>floor</em> is the least such error under which the model passes a chi-squared test, and
 * the fit allows a few times that.
 *
 * @param modelError the error that is allowed, as a share of each variance
 */
record EfficientFit(MeasuredVariances.LagSet lagSet, FittedCurve curve, LagWeighting weighting, double modelError) {
    private static final double LEAST_FLOOR = 0.0005;
    private static final double GREATEST_FLOOR = 0.3;
    private static final double FLOOR_STEP = 2;
    private static final double ERROR_IN_FLOORS = 4;

    /**
     * The floor for a rough first refit, at whose tau the real floor is sought. It is small enough to bring tau close
     * to its final value, and large enough for most data.
     */
    private static final double FIRST_FLOOR = 0.01;

    private static final double FIRST_LOG_TAU_TOLERANCE = 0.003;

    /** By degrees of freedom, the 90th percentile of chi-squared. */
    private static final double[] CHI_SQUARED_LIMITS = IntStream.rangeClosed(0, 32)
            .mapToDouble(degrees ->
                    new ChiSquaredDistribution(null, Math.max(degrees, 1), 1e-3).inverseCumulativeProbability(0.9))
            .toArray();

    /**
     * A sum of squares within this share of the test's limit, on either side, counts as a partial failure. That makes
     * the floor follow the data smoothly, and not in whole steps.
     */
    private static final double PARTIAL_FAILURE_BAND = 0.5;

    /**
     * Weights are given up once the sum of squares grows by this factor, which would raise the floor by about a tenth.
     */
    private static final double MAX_RISE_OF_SQUARES = 1.25;

    /**
     * Refits a usable curve that was fitted with relative weights. A tau of 0 stays 0.
     *
     * @param floor turns the floor that this measurement needs into the one to use
     */
    static EfficientFit from(FittedCurve relative, MeasuredVariances measured, DoubleUnaryOperator floor) {
        double[] scales = relative.variances(measured);
        double[][] covariances = SamplingCovariances.relative(measured, relative);
        double modelError = ERROR_IN_FLOORS * floor.applyAsDouble(leastFloor(relative, measured, scales, covariances));
        LagWeighting weighting = LagWeighting.of(measured, scales, covariances, modelError);
        return new EfficientFit(
                measured.lagSet(),
                relative.refitted(measured, weighting, FittedCurve.LOG_TAU_TOLERANCE),
                weighting,
                modelError);
    }

    /** The fit to a later measurement under the same weights. Null if they no longer suit. */
    @Nullable
    EfficientFit followedTo(MeasuredVariances measured) {
        if (!measured.lagSet().equals(lagSet)) {
            return null;
        }
        LagWeighting same = weighting.on(measured);
        FittedCurve later = curve.nudged(measured, same);
        return later != null && later.residualSquares() <= MAX_RISE_OF_SQUARES * curve.residualSquares()
                ? new EfficientFit(lagSet, later, same, modelError)
                : null;
    }

    private static double leastFloor(
            FittedCurve relative, MeasuredVariances measured, double[] scales, double[][] covariances) {
        FittedCurve near = relative.tauSeconds() == 0
                ? relative
                : relative.refitted(
                        measured, LagWeighting.of(measured, scales, covariances, FIRST_FLOOR), FIRST_LOG_TAU_TOLERANCE);
        CurveSlopes slopes = CurveSlopes.of(near, measured, scales);
        double limit = CHI_SQUARED_LIMITS[Math.max(0, measured.size() - slopes.parameterCount())];
        double steps = 0;
        double excess = 0;
        for (double floor = LEAST_FLOOR; floor < GREATEST_FLOOR; floor *= FLOOR_STEP) {
            // A step divides the sum of squares by at most the step's square. If even that would leave a clear failure,
            // the sum need not be worked out.
            excess /= FLOOR_STEP * FLOOR_STEP;
            if (excess < 1 + PARTIAL_FAILURE_BAND) {
                excess = slopes.leastResidualSquares(LagWeighting.of(measured, scales, covariances, floor)) / limit;
            }
            if (!(excess > 1 - PARTIAL_FAILURE_BAND)) {
                break;
            }
            steps += Math.min(1, (excess - 1 + PARTIAL_FAILURE_BAND) / (2 * PARTIAL_FAILURE_BAND));
        }
        return LEAST_FLOOR * Math.pow(FLOOR_STEP, steps);
    }

    void save(ByteBuffer out) {
        out.putInt(lagSet.lagBits()).putInt(lagSet.barSeconds());
        out.putDouble(curve.variancePerSecond()).putDouble(curve.tauSeconds());
        out.putDouble(curve.noiseVariance()).putDouble(curve.residualSquares());
        weighting.save(out);
        out.putDouble(modelError);
    }

    static EfficientFit restore(ByteBuffer in) {
        return new EfficientFit(
                new MeasuredVariances.LagSet(in.getInt(), in.getInt()),
                new FittedCurve(in.getDouble(), in.getDouble(), in.getDouble(), in.getDouble()),
                LagWeighting.restore(in),
                in.getDouble());
    }
}
