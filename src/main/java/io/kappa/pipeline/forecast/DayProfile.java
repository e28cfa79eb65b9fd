package io.kappa.pipeline.forecast;

import io.kappa.calendar.Session;
import io.kappa.calendar.TradingCalendar;
import java.util.Arrays;
import java.util.List;

/**
 * How a session's variance is spread over its five-minute slots. It gives a clock that runs fast at the open and slowly
 * at noon, and on which a session is as long as in trading time. Its unit is called a weighted second. Immutable.
 */
final class DayProfile {
    static final int SLOT_SECONDS = 300;

    /** A session of another length, such as a half day, ends as a regular one does for this long. */
    private static final double ENDING_SECONDS = 1800;

    private final TradingCalendar calendar;
    private final double regularSeconds;

    /** The weighted seconds from the open to the start of each slot, and to the close. */
    private final double[] starts;

    private final List<Float> published;

    /** {@code rates} are the slots' variance rates, in any unit. */
    DayProfile(TradingCalendar calendar, double[] rates) {
        this.calendar = calendar;
        regularSeconds = calendar.tradingSecondsPerSession();
        double mean = Arrays.stream(rates).average().orElseThrow();
        starts = new double[rates.length + 1];
        for (int slot = 0; slot < rates.length; slot++) {
            starts[slot + 1] = starts[slot] + rates[slot] / mean * slotSeconds();
        }
        published = Arrays.stream(rates)
                .mapToObj(rate -> Math.round(1000 * rate / mean) / 1000f)
                .toList();
    }

    static int slotsIn(TradingCalendar calendar) {
        return (int) Math.max(1, Math.round(calendar.tradingSecondsPerSession() / SLOT_SECONDS));
    }

    double slotSeconds() {
        return regularSeconds / (starts.length - 1);
    }

    /** The slot's variance rate, where the mean is 1. */
    double rate(int slot) {
        return (starts[slot + 1] - starts[slot]) / slotSeconds();
    }

    List<Float> rates() {
        return published;
    }

    double weightedSecondsBetween(long fromMicros, long toMicros) {
        return Math.max(0, calendar.tradingSecondsBetween(fromMicros, toMicros) + lead(toMicros) - lead(fromMicros));
    }

    /** How far this clock is ahead of trading time. It is level with it whenever the venue opens or closes. */
    private double lead(long timeMicros) {
        Session session = calendar.sessionAtOrAfter(timeMicros);
        if (timeMicros <= session.openMicros() || timeMicros == session.closeMicros()) {
            return 0;
        }
        double elapsed = calendar.tradingSecondsBetween(session.openMicros(), timeMicros);
        return weightedSecondsAt(elapsed, calendar.tradingSecondsBetween(session.openMicros(), session.closeMicros()))
                - elapsed;
    }

    /** The weighted seconds since the open, this many trading seconds into a session of this length. */
    double weightedSecondsAt(double elapsed, double length) {
        if (length == regularSeconds) {
            return sinceRegularOpen(elapsed);
        }
        double beforeEnding = length - ending(length);
        double skipped =
                sinceRegularOpen(regularSeconds - ending(length)) - sinceRegularOpen(regularTime(beforeEnding, length));
        double passed = sinceRegularOpen(regularTime(elapsed, length)) - (elapsed > beforeEnding ? skipped : 0);
        return passed * length / (regularSeconds - skipped);
    }

    /** The time in a regular session that this time in a session of another length is like. */
    double regularTime(double elapsed, double length) {
        double beforeEnding = length - ending(length);
        return elapsed > beforeEnding
                ? regularSeconds - (length - elapsed)
                : elapsed * Math.min(1, (regularSeconds - ending(length)) / beforeEnding);
    }

    private double ending(double length) {
        return Math.min(ENDING_SECONDS, Math.min(length, regularSeconds) / 4);
    }

    private double sinceRegularOpen(double seconds) {
        int slot = Math.min((int) (seconds / slotSeconds()), starts.length - 2);
        return starts[slot] + rate(slot) * (seconds - slot * slotSeconds());
    }
}
