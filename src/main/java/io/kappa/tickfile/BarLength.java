package io.kappa.tickfile;

import io.kappa.calendar.Micros;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Finds how long one symbol's bars are, from the gaps between its rows. */
final class BarLength {
    private static final long[] USUAL_SECONDS = {
        1, 2, 5, 10, 15, 20, 30, 60, 120, 180, 240, 300, 600, 900, 1200, 1800, 2700, 3600, 7200, 14_400
    };

    /** Nights and missing bars make the other gaps. */
    private static final double LEAST_SHARE_OF_GAPS = 0.25;

    private final long[] counts = new long[USUAL_SECONDS.length];
    private long gaps;
    private long lastMicros;

    void add(long timeMicros) {
        long gapMicros = Math.abs(timeMicros - lastMicros);
        lastMicros = timeMicros;
        gaps += gapMicros > 0 ? 1 : 0;
        int index = gapMicros % Micros.PER_SECOND == 0
                ? Arrays.binarySearch(USUAL_SECONDS, gapMicros / Micros.PER_SECOND)
                : -1;
        if (index >= 0) {
            counts[index]++;
        }
    }

    /** 0 if the rows are no bars. */
    long micros() {
        int most = IntStream.range(0, counts.length)
                .reduce(0, (best, index) -> counts[index] > counts[best] ? index : best);
        return counts[most] > LEAST_SHARE_OF_GAPS * gaps ? USUAL_SECONDS[most] * Micros.PER_SECOND : 0;
    }
}
