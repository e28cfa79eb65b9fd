package io.kappa.pipeline.forecast;

import io.kappa.calendar.Session;
import io.kappa.calendar.TradingCalendar;
import java.util.Arrays;
import java.util.List;

/**
 * How a session's variance is spread over its five-minute slots. Immutable.
 *
 * <p>It works as a clock that runs fast when the market is busy, as at the open, and slowly when it is quiet. The
 * clock's unit is called a <em>weighted second</em>. Each is expected to bring the same variance, and a whole session
 * has as many of them as it has trading seconds.
 */
final class DayProfile {
    static final int SLOT_SECONDS = 300;

    /**
     * In a session of unusual length, such as a half day, this much time before the close follows the end of a regular
     * session.
     */
    private static final double ENDING_SECONDS = 1800;

    private final TradingCalendar calendar;
    private final double regularSeconds;

    /** The weighted seconds from the open to the start of each slot, and to the close. */
    private final double[] slotStartWeightedSeconds;

    private final List<Float> published;

    /** {@code rates} are the slots' variance rates, in any unit. */
    DayProfile(TradingCalendar calendar, double[] rates) {
        this.calendar = calendar;
        regularSeconds = calendar.tradingSecondsPerSession();
        double mean = Arrays.stream(rates).average().orElseThrow();
        slotStartWeightedSeconds = new double[rates.length + 1];
        for (int slot = 0; slot < rates.length; slot++) {
            slotStartWeightedSeconds[slot + 1] = slotStartWeightedSeconds[slot] + rates[slot] / mean * slotSeconds();
        }
        published = Arrays.stream(rates)
                .mapToObj(rate -> Math.round(1000 * rate / mean) / 1000f)
                .toList();
    }

    static int slotsIn(TradingCalendar calendar) {
        return (int) Math.max(1, Math.round(calendar.tradingSecondsPerSession() / SLOT_SECONDS));
    }

    double slotSeconds() {
        return regularSeconds / (slotStartWeightedSeconds.length - 1);
    }

    /** The slot's variance rate, where the mean is 1. */
    double rate(int slot) {
        return (slotStartWeightedSeconds[slot + 1] - slotStartWeightedSeconds[slot]) / slotSeconds();
    }

    List<Float> rates() {
        return published;
    }

    double weightedSecondsBetween(long fromMicros, long toMicros) {
        return Math.max(
                0,
                calendar.tradingSecondsBetween(fromMicros, toMicros) + leadSeconds(toMicros) - leadSeconds(fromMicros));
    }

    /** How far this clock is ahead of trading time. The two agree at each session's open and close. */
    private double leadSeconds(long timeMicros) {
        Session session = calendar.sessionAtOrAfter(timeMicros);
        if (timeMicros <= session.openMicros() || timeMicros == session.closeMicros()) {
            return 0;
        }
        double elapsedSeconds = calendar.tradingSecondsBetween(session.openMicros(), timeMicros);
        return weightedSecondsAt(
                        elapsedSeconds, calendar.tradingSecondsBetween(session.openMicros(), session.closeMicros()))
                - elapsedSeconds;
    }

    /** The weighted seconds since the open, this many trading seconds into a session of this length. */
    double weightedSecondsAt(double elapsedSeconds, double sessionSeconds) {
        if (sessionSeconds == regularSeconds) {
            return sinceRegularOpen(elapsedSeconds);
        }
        double beforeEnding = sessionSeconds - endingSeconds(sessionSeconds);
        double skipped = sinceRegularOpen(regularSeconds - endingSeconds(sessionSeconds))
                - sinceRegularOpen(equivalentRegularSeconds(beforeEnding, sessionSeconds));
        double passed = sinceRegularOpen(equivalentRegularSeconds(elapsedSeconds, sessionSeconds))
                - (elapsedSeconds > beforeEnding ? skipped : 0);
        return passed * sessionSeconds / (regularSeconds - skipped);
    }

    /** Maps a time since the open in a session of any length to the matching time in a regular session. */
    double equivalentRegularSeconds(double elapsedSeconds, double sessionSeconds) {
        double beforeEnding = sessionSeconds - endingSeconds(sessionSeconds);
        return elapsedSeconds > beforeEnding
                ? regularSeconds - (sessionSeconds - elapsedSeconds)
                : elapsedSeconds * Math.min(1, (regularSeconds - endingSeconds(sessionSeconds)) / beforeEnding);
    }

    private double endingSeconds(double sessionSeconds) {
        return Math.min(ENDING_SECONDS, Math.min(sessionSeconds, regularSeconds) / 4);
    }

    private double sinceRegularOpen(double seconds) {
        int slot = Math.min((int) (seconds / slotSeconds()), slotStartWeightedSeconds.length - 2);
        return slotStartWeightedSeconds[slot] + rate(slot) * (seconds - slot * slotSeconds());
    }
}
