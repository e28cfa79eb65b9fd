package io.kappa.pipeline.calibrate;

import io.kappa.pipeline.variance.Measurement;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Turns values at the measured lags into ones whose errors are independent and equally large, for plain least squares. */
final class Weighting {
    /** What each value is divided by first. */
    final double[] scales;

    /** The lower Cholesky factor of the scaled errors' covariance, row by row, with its diagonal inverted. Null if they count as independent. */
    private final double @Nullable [][] factor;

    /** The measured variances, and a noise variance of 1, as weighted. */
    final double[] targets;

    final double[] levels;

    private Weighting(Measurement measured, double[] scales, double @Nullable [][] factor) {
        this.scales = scales;
        this.factor = factor;
        targets = new double[scales.length];
        levels = new double[scales.length];
        for (int i = 0; i < scales.length; i++) {
            targets[i] = measured.variance(i) / scales[i];
            levels[i] = 1 / scales[i];
        }
        decorrelate(targets);
        decorrelate(levels);
    }

    static Weighting relative(Measurement measured) {
        double[] variances = new double[measured.size()];
        Arrays.setAll(variances, measured::variance);
        return new Weighting(measured, variances, null);
    }

    /** For errors that, over {@code scales}, have this lower triangle of covariances and an independent {@code floor} each. */
    static Weighting of(Measurement measured, double[] scales, double[][] covariances, double floor) {
        // A library's decomposition copies and checks its matrix, which would cost more than the whole fit.
        double[][] factor = new double[scales.length][];
        for (int row = 0; row < scales.length; row++) {
            double[] entries = covariances[row].clone();
            factor[row] = entries;
            for (int column = 0; column < row; column++) {
                entries[column] = (entries[column] - dot(entries, factor[column], column)) * factor[column][column];
            }
            entries[row] = 1 / Math.sqrt(Math.max(0, entries[row] - dot(entries, entries, row)) + floor * floor);
        }
        return new Weighting(measured, scales, factor);
    }

    /** In place, for values that are already divided by their scales. */
    double[] decorrelate(double[] values) {
        for (int row = 0; factor != null && row < values.length; row++) {
            values[row] = (values[row] - dot(factor[row], values, row)) * factor[row][row];
        }
        return values;
    }

    /** For a weighted sum of decorrelated errors, its weight on each variance's relative error. */
    double[] onRelativeErrors(double[] weights, Measurement measured) {
        if (factor == null) {
            return weights;
        }
        double[] back = weights.clone();
        for (int row = back.length - 1; row >= 0; row--) {
            back[row] *= factor[row][row];
            for (int column = 0; column < row; column++) {
                back[column] -= factor[row][column] * back[row];
            }
            back[row] *= measured.variance(row) / scales[row];
        }
        return back;
    }

    static double[] withoutPartAlong(double[] vector, double[] direction) {
        double part = dot(vector, direction) / dot(direction, direction);
        double[] rest = new double[vector.length];
        for (int i = 0; i < rest.length; i++) {
            rest[i] = vector[i] - part * direction[i];
        }
        return rest;
    }

    static double dot(double[] left, double[] right) {
        return dot(left, right, left.length);
    }

    private static double dot(double[] left, double[] right, int length) {
        double sum = 0;
        for (int i = 0; i < length; i++) {
            sum += left[i] * right[i];
        }
        return sum;
    }
}
