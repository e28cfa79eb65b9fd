package io.kappa.calendar;

import java.time.Duration;
import java.time.Instant;

/** Conversions for kappa's time unit: microseconds, counted from 1970-01-01T00:00Z when they name an instant. */
public final class Micros {
    public static final long PER_SECOND = 1_000_000;
    public static final long PER_MINUTE = 60 * PER_SECOND;

    /** The first instant that kappa accepts, 1900-01-01T00:00Z. */
    public static final long EARLIEST = of(Instant.parse("1900-01-01T00:00:00Z"));

    /** The last instant that kappa accepts, 2200-01-01T00:00Z. */
    public static final long LATEST = of(Instant.parse("2200-01-01T00:00:00Z"));

    private Micros() {}

    /** Drops any nanoseconds. */
    public static long of(Instant instant) {
        // Rounding the seconds toward zero keeps the product in range for every instant that has a count.
        long borrowed = instant.getEpochSecond() < 0 ? 1 : 0;
        long whole = Math.multiplyExact(instant.getEpochSecond() + borrowed, PER_SECOND);
        return Math.addExact(whole, instant.getNano() / 1_000 - borrowed * PER_SECOND);
    }

    public static long of(Duration duration) {
        return duration.toNanos() / 1_000;
    }

    public static Instant toInstant(long micros) {
        return Instant.ofEpochSecond(Math.floorDiv(micros, PER_SECOND), Math.floorMod(micros, PER_SECOND) * 1_000);
    }

    public static double toSeconds(long micros) {
        return micros / (double) PER_SECOND;
    }

    /** In years of 365 days, over which interest and a broker's volatility are counted. */
    public static double toYears(long micros) {
        return toSeconds(micros) / (365 * 86_400);
    }

    public static boolean isInRange(long micros) {
        return micros >= EARLIEST && micros <= LATEST;
    }
}
