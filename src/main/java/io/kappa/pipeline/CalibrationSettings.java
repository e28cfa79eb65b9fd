package io.kappa.pipeline;

import io.kappa.pipeline.fields.Checks;
import java.time.Duration;
import java.util.Locale;

/**
 * How ticks are cleaned, measured and fitted.
 *
 * @param windowSessions how many of the sessions in which the instrument traded the window holds, or {@link #ALL_SESSIONS}
 * @param interval the event time between calibrations
 * @param outage a silence longer than both this and ten usual tick spacings is an outage, which no return spans;
 *     a price that stands still is judged likewise
 * @param lateness how far a tick may lag the newest one before it is rejected
 * @param windowFade whether old returns fade out of the fit, instead of leaving a session at a time
 * @param jumpDeviations a move of more than this many usual moves is held until the next ticks confirm it
 */
public record CalibrationSettings(
        int windowSessions,
        Duration interval,
        Duration outage,
        Duration lateness,
        double jumpDeviations,
        Weights weights,
        boolean windowFade) {
    public static final int ALL_SESSIONS = Integer.MAX_VALUE;

    public static final CalibrationSettings DEFAULTS =
            new CalibrationSettings(5, Duration.ofMinutes(1), Duration.ofMinutes(5), Duration.ofSeconds(5), 10);

    public CalibrationSettings {
        if (windowSessions < 1) {
            throw new IllegalArgumentException("windowSessions must be at least 1, or all, was " + windowSessions);
        }
        requireBetween("interval", interval, Duration.ofSeconds(1), Duration.ofDays(1), "1 second and 1 day");
        requireBetween("outage", outage, Duration.ofSeconds(1), Duration.ofDays(1), "1 second and 1 day");
        requireBetween("lateness", lateness, Duration.ZERO, Duration.ofHours(1), "0 and 1 hour");
        Checks.requireBetween("jumpDeviations", jumpDeviations, 3, 1e6, "usual moves");
    }

    /** With a window that does not fade. */
    public CalibrationSettings(
            int windowSessions,
            Duration interval,
            Duration outage,
            Duration lateness,
            double jumpDeviations,
            Weights weights) {
        this(windowSessions, interval, outage, lateness, jumpDeviations, weights, false);
    }

    /** With {@link Weights#EFFICIENT}. */
    public CalibrationSettings(
            int windowSessions, Duration interval, Duration outage, Duration lateness, double jumpDeviations) {
        this(windowSessions, interval, outage, lateness, jumpDeviations, Weights.EFFICIENT);
    }

    private static void requireBetween(String field, Duration value, Duration low, Duration high, String range) {
        if (value.compareTo(low) < 0 || value.compareTo(high) > 0) {
            String text = value.toString().substring("PT".length()).toLowerCase(Locale.ROOT);
            throw new IllegalArgumentException(field + " must lie between " + range + ", was " + text);
        }
    }

    public CalibrationSettings withWindowSessions(int sessions) {
        return new CalibrationSettings(sessions, interval, outage, lateness, jumpDeviations, weights, windowFade);
    }

    public CalibrationSettings withWeights(Weights newWeights) {
        return new CalibrationSettings(
                windowSessions, interval, outage, lateness, jumpDeviations, newWeights, windowFade);
    }

    public CalibrationSettings withWindowFade(boolean fades) {
        return new CalibrationSettings(windowSessions, interval, outage, lateness, jumpDeviations, weights, fades);
    }
}
