package io.kappa.pipeline.forecast;

import io.kappa.calendar.TradingCalendar;
import java.nio.ByteBuffer;

/**
 * Learns the night share: the variance from a close to the next open, as a share of a session's variance at the level
 * of the time. It starts from a usual value, which counts for less as nights are seen.
 */
final class NightShareLearner {
    private static final double USUAL_SHARE = 0.5;
    private static final double USUAL_SHARE_IF_SHORT = 0.05;
    private static final double ROUND_THE_CLOCK_SECONDS = 20 * 3600;
    private static final double USUAL_WEIGHT_NIGHTS = 10;
    private static final double HALF_LIFE_NIGHTS = 60;
    private static final double CAP_IN_SHARES = 50;

    /**
     * After n nights, the true share is very unlikely to be more than 1 + this / n^2 times their mean. The usual share
     * is capped there, so that an instrument with quiet nights soon leaves it behind.
     */
    private static final double MEAN_UNCERTAINTY = 60;

    private final double usualShare;
    private double fadedSum;
    private double fadedCount;

    NightShareLearner(TradingCalendar calendar) {
        usualShare = hasShortNights(calendar) ? USUAL_SHARE_IF_SHORT : USUAL_SHARE;
    }

    static boolean hasShortNights(TradingCalendar calendar) {
        return calendar.tradingSecondsPerSession() >= ROUND_THE_CLOCK_SECONDS;
    }

    /**
     * Takes one night's share. It may be negative, since the caller subtracts the variance of any trading that went
     * unseen around the night.
     */
    void add(double share) {
        double memory = Math.pow(0.5, 1 / HALF_LIFE_NIGHTS);
        fadedSum = memory * fadedSum + Math.min(share, CAP_IN_SHARES * Math.max(share(), usualShare / 2));
        fadedCount = memory * fadedCount + 1;
    }

    double share() {
        if (fadedCount == 0) {
            return usualShare;
        }
        double mean = Math.max(0, fadedSum / fadedCount);
        double assumed = fadedCount < 2
                ? usualShare
                : Math.min(usualShare, mean * (1 + MEAN_UNCERTAINTY / (fadedCount * fadedCount)));
        return (USUAL_WEIGHT_NIGHTS * assumed + fadedCount * mean) / (USUAL_WEIGHT_NIGHTS + fadedCount);
    }

    void save(ByteBuffer out) {
        out.putDouble(fadedSum).putDouble(fadedCount);
    }

    void restore(ByteBuffer in) {
        fadedSum = in.getDouble();
        fadedCount = in.getDouble();
    }
}
