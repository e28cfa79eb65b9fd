package io.kappa.pipeline.calibrate;

import io.kappa.pipeline.state.StateBytes;
import io.kappa.pipeline.variance.MeasuredVariances;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The weights of a fit, as a transformation. It turns values at the measured lags into ones whose errors are
 * independent and equally large, so that plain least squares can be used on them. A value is first divided by its lag's
 * scale, and then passed through {@link #decorrelate}.
 */
final class LagWeighting {
    /** For each lag, the variance that its values are divided by: the measured one or a fitted one. */
    final double[] scales;

    /** The measured variances, transformed. */
    final double[] targets;

    /** A noise variance of 1 at every lag, transformed. */
    final double[] unitNoise;

    /**
     * The lower Cholesky factor of the scaled errors' covariance, row after row, with its diagonal inverted. Null if
     * the errors count as independent.
     */
    private final double @Nullable [] choleskyFactor;

    private LagWeighting(double[] scales, double @Nullable [] choleskyFactor) {
        this.scales = scales;
        this.choleskyFactor = choleskyFactor;
        targets = new double[scales.length];
        unitNoise = new double[scales.length];
    }

    /** Weighs each variance by its relative error alone. */
    static LagWeighting relative(MeasuredVariances measured) {
        double[] variances = new double[measured.size()];
        for (int i = 0; i < variances.length; i++) {
            variances[i] = measured.variance(i);
        }
        return new LagWeighting(variances, null).filled(measured);
    }

    /**
     * Efficient weights.
     *
     * @param covariances the lower triangle of the covariances of the errors, each error divided by its scale
     * @param floor the standard deviation of a further, independent error at each lag, as a share of its scale
     */
    static LagWeighting of(MeasuredVariances measured, double[] scales, double[][] covariances, double floor) {
        // A library's decomposition copies and checks its matrix, which would cost more than the whole fit.
        double[] choleskyFactor = new double[rowStart(scales.length)];
        for (int row = 0, start = 0; row < scales.length; start += ++row) {
            double left = covariances[row][row];
            for (int column = 0, above = 0; column < row; above += ++column) {
                double entry = covariances[row][column];
                for (int i = 0; i < column; i++) {
                    entry -= choleskyFactor[start + i] * choleskyFactor[above + i];
                }
                entry *= choleskyFactor[above + column];
                choleskyFactor[start + column] = entry;
                left -= entry * entry;
            }
            choleskyFactor[start + row] = 1 / Math.sqrt(Math.max(0, left) + floor * floor);
        }
        return new LagWeighting(scales, choleskyFactor).filled(measured);
    }

    private static int rowStart(int row) {
        return row * (row + 1) / 2;
    }

    /** The same weights, on a later measurement at the same lags. */
    LagWeighting on(MeasuredVariances measured) {
        return new LagWeighting(scales, choleskyFactor).filled(measured);
    }

    private LagWeighting filled(MeasuredVariances measured) {
        for (int i = 0; i < scales.length; i++) {
            targets[i] = measured.variance(i) / scales[i];
            unitNoise[i] = 1 / scales[i];
        }
        decorrelate(targets, unitNoise);
        return this;
    }

    /**
     * Transforms, in place, two arrays that are already divided by the scales. Two take no longer than one, and a
     * caller with only one may pass it twice.
     */
    void decorrelate(double[] values, double[] others) {
        for (int row = 0, start = 0; choleskyFactor != null && row < values.length; start += ++row) {
            double value = values[row];
            double other = others[row];
            for (int i = 0; i < row; i++) {
                value -= choleskyFactor[start + i] * values[i];
                other -= choleskyFactor[start + i] * others[i];
            }
            values[row] = value * choleskyFactor[start + row];
            others[row] = other * choleskyFactor[start + row];
        }
    }

    /**
     * Rewrites a weighted sum of decorrelated errors as one of the variances' relative errors, and returns its weights.
     */
    double[] onRelativeErrors(double[] weights, MeasuredVariances measured) {
        if (choleskyFactor == null) {
            return weights;
        }
        double[] back = weights.clone();
        for (int row = back.length - 1; row >= 0; row--) {
            int start = rowStart(row);
            double weight = back[row] * choleskyFactor[start + row];
            for (int column = 0; column < row; column++) {
                back[column] -= choleskyFactor[start + column] * weight;
            }
            back[row] = weight * measured.variance(row) / scales[row];
        }
        return back;
    }

    /** The vector less its projection on the direction. */
    static double[] withoutPartAlong(double[] vector, double[] direction) {
        double shared = 0;
        double length = 0;
        for (int i = 0; i < vector.length; i++) {
            shared += vector[i] * direction[i];
            length += direction[i] * direction[i];
        }
        double part = shared / length;
        double[] rest = new double[vector.length];
        for (int i = 0; i < rest.length; i++) {
            rest[i] = vector[i] - part * direction[i];
        }
        return rest;
    }

    static double squares(double[] vector) {
        double sum = 0;
        for (double value : vector) {
            sum += value * value;
        }
        return sum;
    }

    /** Saves the weights but no measurement, so call {@link #on} before using a restored one. */
    void save(ByteBuffer out) {
        StateBytes.put(out.put((byte) scales.length), scales);
        StateBytes.put(out, Objects.requireNonNull(choleskyFactor));
    }

    static LagWeighting restore(ByteBuffer in) {
        double[] scales = new double[in.get()];
        double[] choleskyFactor = new double[rowStart(scales.length)];
        StateBytes.fill(scales, in);
        StateBytes.fill(choleskyFactor, in);
        return new LagWeighting(scales, choleskyFactor);
    }
}
