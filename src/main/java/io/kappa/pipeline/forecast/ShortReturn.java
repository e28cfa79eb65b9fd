package io.kappa.pipeline.forecast;

/**
 * The forecast's unit of observation: a log return over two minutes, or over the least longer time that the ticks
 * allow. All times are trading seconds.
 *
 * @param newSeconds the part of its span that no earlier return covered, which is its weight
 * @param endSeconds when it ended, after the open of a session of {@code sessionSeconds}
 */
record ShortReturn(double logReturn, double spanSeconds, double newSeconds, double endSeconds, double sessionSeconds) {
    double weightedSeconds(DayProfile profile) {
        return profile.weightedSecondsAt(endSeconds, sessionSeconds)
                - profile.weightedSecondsAt(endSeconds - spanSeconds, sessionSeconds);
    }
}
