package io.kappa.pipeline.clean;

import io.kappa.calendar.Micros;
import java.nio.ByteBuffer;

/**
 * Recognises a feed of bars, whose prices come a whole number of minutes apart, so that {@link JumpFilter} can allow
 * them larger moves.
 */
final class BarSpacing {
    private static final long NEVER = Long.MIN_VALUE;

    private long lastMicros = NEVER;
    private int lastGapMinutes;
    private int barMinutes;

    void add(long timeMicros) {
        long gapMicros = lastMicros == NEVER ? 0 : timeMicros - lastMicros;
        int gapMinutes = gapMicros % Micros.PER_MINUTE == 0 ? (int) (gapMicros / Micros.PER_MINUTE) : 0;
        // Take the shorter of the last two gaps, since either may span a night or missing bars.
        barMinutes = Math.min(gapMinutes, lastGapMinutes);
        lastGapMinutes = gapMinutes;
        lastMicros = timeMicros;
    }

    /** The length of the bar that the last tick closed, or 0 if the ticks do not look like bars. */
    int barMinutes() {
        return barMinutes;
    }

    void save(ByteBuffer out) {
        out.putLong(lastMicros).putInt(lastGapMinutes).putInt(barMinutes);
    }

    void restore(ByteBuffer in) {
        lastMicros = in.getLong();
        lastGapMinutes = in.getInt();
        barMinutes = in.getInt();
    }
}
