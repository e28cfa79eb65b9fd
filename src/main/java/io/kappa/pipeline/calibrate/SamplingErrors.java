package io.kappa.pipeline.calibrate;

import io.kappa.model.ModelParameters;
import io.kappa.pipeline.variance.Measurement;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntToDoubleFunction;

/**
 * How the measured variances would err together if the model were exact. Two returns' squares have twice the square of
 * the returns' covariance, and that is summed over all their overlaps.
 *
 * <p>The sums are slow, so they are kept for a fixed ladder of taus and mixed from its two nearest rungs. Each is a
 * function of its key alone, so no result depends on what is kept.
 */
final class SamplingErrors {
    private static final double RUNGS_PER_LOG_TAU = 2 / Math.log(2);
    private static final int NO_TAU = Integer.MIN_VALUE;

    /** A rung takes a few kilobytes, and an instrument uses a few. */
    private static final int MOST_KEPT = 4096;

    private static final Map<Rung, Sums> KEPT = new ConcurrentHashMap<>();

    private record Rung(int index, Measurement.Grid grid) {}

    /** For a sigma of 1: kappa at each lag, and the terms of each covariance without noise and in proportion to it. */
    @SuppressWarnings("ArrayRecordComponent") // Sums are never compared.
    private record Sums(double[] kappas, double[][] pure, double[][] mixed) {}

    private SamplingErrors() {}

    /** The lower triangle of the covariances of the variances, each over its expected value. */
    static double[][] relative(Measurement measured, Curve curve) {
        double[][] covariances = new double[measured.size()][];
        Arrays.setAll(covariances, row -> new double[row + 1]);
        double noise = curve.noiseVariance() / curve.variancePerSecond();
        if (curve.tauSeconds() == 0) {
            add(covariances, 1, NO_TAU, noise, measured);
            return covariances;
        }
        double place = Math.log(curve.tauSeconds()) * RUNGS_PER_LOG_TAU;
        int below = (int) Math.floor(place);
        add(covariances, below + 1 - place, below, noise, measured);
        add(covariances, place - below, below + 1, noise, measured);
        return covariances;
    }

    private static void add(double[][] covariances, double share, int rung, double noise, Measurement measured) {
        if (KEPT.size() > MOST_KEPT) {
            KEPT.clear();
        }
        Sums sums = KEPT.computeIfAbsent(
                new Rung(rung, measured.grid()),
                key -> sum(rung == NO_TAU ? 0 : Math.exp(rung / RUNGS_PER_LOG_TAU), measured));
        double[] scales = new double[covariances.length];
        for (int row = 0; row < scales.length; row++) {
            scales[row] = 1 / ((sums.kappas()[row] + noise) * Math.sqrt(measured.measuredSeconds(row)));
        }
        for (int column = 0; column < scales.length; column++) {
            double scale = share * 2 * measured.sampleSeconds(column) * scales[column];
            for (int row = column; row < scales.length; row++) {
                double ofNoise = noise * (sums.mixed()[row][column] + (row == column ? 1.5 : 1) * noise);
                covariances[row][column] += scale * scales[row] * (sums.pure()[row][column] + ofNoise);
            }
        }
    }

    private static Sums sum(double tauSeconds, Measurement measured) {
        ModelParameters unit = new ModelParameters(1, tauSeconds);
        double[] kappa = new double[3 * (int) measured.longestLagSeconds() + 1];
        Arrays.setAll(kappa, unit::returnVariance);
        int size = measured.size();
        Sums sums = new Sums(new double[size], new double[size][size], new double[size][size]);
        for (int row = 0; row < size; row++) {
            int longer = (int) measured.lagSeconds(row);
            sums.kappas()[row] = kappa[longer];
            for (int column = 0; column <= row; column++) {
                int shorter = (int) measured.lagSeconds(column);
                IntToDoubleFunction covariance = start -> (kappa[Math.abs(start + shorter)]
                                + kappa[Math.abs(start - longer)]
                                - kappa[Math.abs(start)]
                                - kappa[Math.abs(start + shorter - longer)])
                        / 2;
                sums.pure()[row][column] =
                        sumOfSquares(covariance, -shorter, longer, measured.sampleSeconds(column), tauSeconds);
                // Noise joins two returns only where they share an end.
                sums.mixed()[row][column] = covariance.applyAsDouble(0)
                        + covariance.applyAsDouble(longer - shorter)
                        - covariance.applyAsDouble(-shorter)
                        - covariance.applyAsDouble(longer);
            }
        }
        return sums;
    }

    /** The returns overlap for starts between {@code first} and {@code last}. Beyond, their covariance fades as exp(-t / tau). */
    private static double sumOfSquares(
            IntToDoubleFunction covariance, int first, int last, int stepSeconds, double tauSeconds) {
        double edge = covariance.applyAsDouble(first);
        double sum = 2 * edge * edge / Math.expm1(2 * stepSeconds / tauSeconds);
        for (int start = first; start <= last; start += stepSeconds) {
            sum += Math.pow(covariance.applyAsDouble(start), 2);
        }
        return sum;
    }
}
