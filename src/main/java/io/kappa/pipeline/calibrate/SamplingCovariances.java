package io.kappa.pipeline.calibrate;

import io.kappa.model.ModelParameters;
import io.kappa.pipeline.variance.MeasuredVariances;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntToDoubleFunction;

/**
 * The covariances that the measured variances would have by chance alone, if the model were exact. For normal returns,
 * the covariance of two squares is twice the square of the returns' covariance. That is summed over all pairs of
 * returns.
 *
 * <p>The sums are slow, so they are cached for a fixed ladder of taus, and interpolated between its two nearest rungs.
 * A rung's sums depend on its key alone, so no result depends on what is in the cache.
 */
final class SamplingCovariances {
    private static final double RUNGS_PER_LOG_TAU = 2 / Math.log(2);
    private static final int NO_TAU = Integer.MIN_VALUE;

    /** A rung takes a few kilobytes, and an instrument uses a few. */
    private static final int MAX_CACHED_RUNGS = 4096;

    private static final Map<Rung, Sums> CACHE = new ConcurrentHashMap<>();

    private record Rung(int index, MeasuredVariances.LagSet grid) {}

    /**
     * One rung's sums, for a sigma of 1.
     *
     * @param kappas the model's variance at each lag
     * @param pure the part of each covariance that has no noise in it
     * @param mixed the part that is proportional to the noise variance
     */
    @SuppressWarnings("ArrayRecordComponent") // Sums are never compared.
    private record Sums(double[] kappas, double[][] pure, double[][] mixed) {}

    private SamplingCovariances() {}

    /** The lower triangle of the covariances of the variances, each variance divided by its expected value. */
    static double[][] relative(MeasuredVariances measured, FittedCurve curve) {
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

    private static void add(double[][] covariances, double share, int rung, double noise, MeasuredVariances measured) {
        if (CACHE.size() > MAX_CACHED_RUNGS) {
            CACHE.clear();
        }
        Sums sums = CACHE.computeIfAbsent(
                new Rung(rung, measured.lagSet()),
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

    private static Sums sum(double tauSeconds, MeasuredVariances measured) {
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
