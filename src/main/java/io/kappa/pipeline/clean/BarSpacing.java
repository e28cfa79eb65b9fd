package io.kappa.pipeline.clean;

import io.kappa.calendar.Micros;
import java.nio.ByteBuffer;

/** Tells bars from ticks: bars come a whole number of minutes apart. */
final class BarSpacing {
    private static final long NEVER = Long.MIN_VALUE;

    private long lastMicros = NEVER;
    private int lastGapMinutes;
    private int minutes;

    void add(long timeMicros) {
        long gapMicros = lastMicros == NEVER ? 0 : timeMicros - lastMicros;
        int gapMinutes = gapMicros % Micros.PER_MINUTE == 0 ? (int) (gapMicros / Micros.PER_MINUTE) : 0;
        // The shorter of two gaps, since either may hold a night or missing bars.
        minutes = Math.min(gapMinutes, lastGapMinutes);
        lastGapMinutes = gapMinutes;
        lastMicros = timeMicros;
    }

    /** The length of the bar that the last tick closed, or 0 if it closed none. */
    int minutes() {
        return minutes;
    }

    void save(ByteBuffer out) {
        out.putLong(lastMicros).putInt(lastGapMinutes).putInt(minutes);
    }

    void restore(ByteBuffer in) {
        lastMicros = in.getLong();
        lastGapMinutes = in.getInt();
        minutes = in.getInt();
    }
}
