package io.kappa.pipeline.forecast;

import io.kappa.pipeline.state.StateBytes;
import java.nio.ByteBuffer;

/**
 * Running means of the level, with half-lives from minutes to months. The level is the variance for each of the
 * {@link DayProfile}'s weighted seconds, so the time of day plays no part in it. {@link LevelBlend} mixes the means
 * into a forecast.
 */
final class VarianceLevels {
    /** However coarse the bars, a mean's half-life is at least this many returns. */
    private static final double LEAST_RETURNS_PER_HALF_LIFE = 3;

    /**
     * A return counts for no more than three standard deviations, plus the variance of {@link #CAP_EXTRA_SECONDS} at
     * the usual level.
     */
    private static final double CAP_IN_VARIANCES = 9;

    private static final double CAP_EXTRA_SECONDS = 1800;

    // Until this many returns have been seen, the cap allows for a move of 0.2% a minute.
    private static final int FIRST_RETURNS = 8;
    private static final double FIRST_ASSUMED_LEVEL = 0.002 * 0.002 / 60;

    private final double sessionSeconds;
    private final double[] sums = new double[LevelBlend.MEAN_COUNT];
    private final double[] weights = new double[LevelBlend.MEAN_COUNT];
    private int returnsSeen;

    VarianceLevels(double sessionSeconds) {
        this.sessionSeconds = sessionSeconds;
    }

    /**
     * The highest level that a return which covers this much time may count for, so that one move cannot dominate for
     * months.
     */
    double cap(double seconds) {
        double usual = Math.max(at(0), usual());
        return (CAP_IN_VARIANCES + CAP_EXTRA_SECONDS / seconds)
                * (hasEnoughReturns() ? usual : Math.max(usual, FIRST_ASSUMED_LEVEL));
    }

    void add(double level, double seconds) {
        for (int i = 0; i < sums.length; i++) {
            double halfLives = Math.min(
                    seconds / sessionSeconds / LevelBlend.halfLifeSessions(i), 1 / LEAST_RETURNS_PER_HALF_LIFE);
            double memory = Math.exp(-Math.log(2) * halfLives);
            sums[i] = memory * sums[i] + (1 - memory) * level;
            weights[i] = memory * weights[i] + (1 - memory);
        }
        returnsSeen = Math.min(returnsSeen + (level > 0 ? 1 : 0), FIRST_RETURNS);
    }

    /** How much trading has been seen, as the weight of the slowest mean shows it. */
    double historySessions() {
        int slowest = weights.length - 1;
        return -LevelBlend.halfLifeSessions(slowest) * Math.log1p(-Math.min(1, weights[slowest])) / Math.log(2);
    }

    boolean hasEnoughReturns() {
        return returnsSeen == FIRST_RETURNS;
    }

    /** The level expected this many sessions ahead. */
    double at(double sessions) {
        return LevelBlend.at(means(1), sessions);
    }

    /** The level of the last few sessions, which one return hardly moves. */
    double usual() {
        return at(2);
    }

    double[] means(double scale) {
        double[] means = new double[sums.length];
        for (int i = 0; i < means.length; i++) {
            means[i] = weights[i] == 0 ? 0 : scale * sums[i] / weights[i];
        }
        return means;
    }

    void save(ByteBuffer out) {
        StateBytes.put(out.put((byte) returnsSeen), sums);
        StateBytes.put(out, weights);
    }

    void restore(ByteBuffer in) {
        returnsSeen = in.get();
        StateBytes.fill(sums, in);
        StateBytes.fill(weights, in);
    }
}
