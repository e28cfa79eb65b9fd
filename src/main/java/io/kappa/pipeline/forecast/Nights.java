package io.kappa.pipeline.forecast;

import io.kappa.calendar.TradingCalendar;
import java.nio.ByteBuffer;

/** Learns the variance from a close to the next open, in units of a session at the level of the time. */
final class Nights {
    private static final double USUAL_SHARE = 0.5;
    private static final double USUAL_SHARE_IF_SHORT = 0.05;
    private static final double ROUND_THE_CLOCK_SECONDS = 20 * 3600;
    private static final double USUAL_WEIGHT_NIGHTS = 10;
    private static final double HALF_LIFE_NIGHTS = 60;
    private static final double CAP_IN_SHARES = 50;

    /** After n nights, the truth is very unlikely to be over 1 + this / n^2 times their mean. */
    private static final double DOUBT = 60;

    private final double usualShare;
    private double sum;
    private double count;

    Nights(TradingCalendar calendar) {
        usualShare = areShortOn(calendar) ? USUAL_SHARE_IF_SHORT : USUAL_SHARE;
    }

    static boolean areShortOn(TradingCalendar calendar) {
        return calendar.tradingSecondsPerSession() >= ROUND_THE_CLOCK_SECONDS;
    }

    /** A share may be negative, as the variance of the trading that went unseen around the night has been taken off. */
    void add(double share) {
        double memory = Math.pow(0.5, 1 / HALF_LIFE_NIGHTS);
        sum = memory * sum + Math.min(share, CAP_IN_SHARES * Math.max(share(), usualShare / 2));
        count = memory * count + 1;
    }

    double share() {
        if (count == 0) {
            return usualShare;
        }
        double mean = Math.max(0, sum / count);
        double assumed = count < 2 ? usualShare : Math.min(usualShare, mean * (1 + DOUBT / (count * count)));
        return (USUAL_WEIGHT_NIGHTS * assumed + count * mean) / (USUAL_WEIGHT_NIGHTS + count);
    }

    void save(ByteBuffer out) {
        out.putDouble(sum).putDouble(count);
    }

    void restore(ByteBuffer in) {
        sum = in.getDouble();
        count = in.getDouble();
    }
}
