package io.kappa.pipeline.calibrate;

import io.kappa.pipeline.state.StateBytes;
import io.kappa.pipeline.variance.Measurement;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Turns values at the measured lags into ones whose errors are independent and equally large, for plain least squares. */
final class Weighting {
    /** What each value is divided by first. */
    final double[] scales;

    /** The measured variances, and a noise variance of 1, as weighted. */
    final double[] targets;

    final double[] levels;

    /** The lower Cholesky factor of the scaled errors' covariance, row after row, with its diagonal inverted. Null if they count as independent. */
    private final double @Nullable [] factor;

    private Weighting(double[] scales, double @Nullable [] factor) {
        this.scales = scales;
        this.factor = factor;
        targets = new double[scales.length];
        levels = new double[scales.length];
    }

    static Weighting relative(Measurement measured) {
        double[] variances = new double[measured.size()];
        for (int i = 0; i < variances.length; i++) {
            variances[i] = measured.variance(i);
        }
        return new Weighting(variances, null).filled(measured);
    }

    /** For errors that, over {@code scales}, have this lower triangle of covariances and an independent {@code floor} each. */
    static Weighting of(Measurement measured, double[] scales, double[][] covariances, double floor) {
        // A library's decomposition copies and checks its matrix, which would cost more than the whole fit.
        double[] factor = new double[rowStart(scales.length)];
        for (int row = 0, start = 0; row < scales.length; start += ++row) {
            double left = covariances[row][row];
            for (int column = 0, above = 0; column < row; above += ++column) {
                double entry = covariances[row][column];
                for (int i = 0; i < column; i++) {
                    entry -= factor[start + i] * factor[above + i];
                }
                entry *= factor[above + column];
                factor[start + column] = entry;
                left -= entry * entry;
            }
            factor[start + row] = 1 / Math.sqrt(Math.max(0, left) + floor * floor);
        }
        return new Weighting(scales, factor).filled(measured);
    }

    private static int rowStart(int row) {
        return row * (row + 1) / 2;
    }

    /** The same weights, on a later measurement at the same lags. */
    Weighting on(Measurement measured) {
        return new Weighting(scales, factor).filled(measured);
    }

    private Weighting filled(Measurement measured) {
        for (int i = 0; i < scales.length; i++) {
            targets[i] = measured.variance(i) / scales[i];
            levels[i] = 1 / scales[i];
        }
        decorrelate(targets, levels);
        return this;
    }

    /** In place, for values that are already divided by their scales. Two take no longer than one, and may be the same array. */
    void decorrelate(double[] values, double[] others) {
        for (int row = 0, start = 0; factor != null && row < values.length; start += ++row) {
            double value = values[row];
            double other = others[row];
            for (int i = 0; i < row; i++) {
                value -= factor[start + i] * values[i];
                other -= factor[start + i] * others[i];
            }
            values[row] = value * factor[start + row];
            others[row] = other * factor[start + row];
        }
    }

    /** For a weighted sum of decorrelated errors, its weight on each variance's relative error. */
    double[] onRelativeErrors(double[] weights, Measurement measured) {
        if (factor == null) {
            return weights;
        }
        double[] back = weights.clone();
        for (int row = back.length - 1; row >= 0; row--) {
            int start = rowStart(row);
            double weight = back[row] * factor[start + row];
            for (int column = 0; column < row; column++) {
                back[column] -= factor[start + column] * weight;
            }
            back[row] = weight * measured.variance(row) / scales[row];
        }
        return back;
    }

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

    /** Only the weights, so a restored one is of use through {@link #on} alone. */
    void save(ByteBuffer out) {
        StateBytes.put(out.put((byte) scales.length), scales);
        StateBytes.put(out, Objects.requireNonNull(factor));
    }

    static Weighting restore(ByteBuffer in) {
        double[] scales = new double[in.get()];
        double[] factor = new double[rowStart(scales.length)];
        StateBytes.fill(scales, in);
        StateBytes.fill(factor, in);
        return new Weighting(scales, factor);
    }
}
