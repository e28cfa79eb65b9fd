package io.kappa.simulation.book;

import io.kappa.calendar.Micros;
import io.kappa.simulation.QuoteBacktest;
import io.kappa.simulation.book.MarketTape.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The part of a tape over which books are held, as indices of its steps.
 *
 * @param first where the engine starts to see quotes, which is a session's first step
 * @param earliestStart a book is taken on at the first step from here on at which it has prices
 * @param latestStart the last step at which that may be
 * @param last where the books are valued for the last time
 */
record Window(int first, int earliestStart, int latestStart, int last) {
    /** A session whose quotes span less than this is one snapshot. */
    private static final long SNAPSHOT_MICROS = 30 * Micros.PER_MINUTE;

    /** Empty if the tape is too short to hold a book over. */
    static List<Window> whole(MarketTape tape) {
        List<Step> steps = tape.steps();
        if (steps.isEmpty()) {
            return List.of();
        }
        int start = earliestStart(steps, 0, sessionStarts(steps)[1] - 1);
        int last = steps.size() - 1;
        return start < last ? List.of(new Window(0, start, last - 1, last)) : List.of();
    }

    /** Only sessions with quotes count. One that is a snapshot has passed by then, so its window ends a session later. */
    static List<Window> rolling(MarketTape tape, int sessions, int startEverySessions) {
        List<Step> steps = tape.steps();
        int[] starts = sessionStarts(steps);
        List<Window> windows = new ArrayList<>();
        for (int session = 0; session < starts.length - 1; session += startEverySessions) {
            int first = starts[session];
            int close = starts[session + 1] - 1;
            int start = earliestStart(steps, first, close);
            int sessionAfter = session + sessions + (start == close ? 1 : 0);
            if (sessionAfter < starts.length) {
                int last = starts[sessionAfter] - 1;
                windows.add(new Window(first, start, Math.min(close, last - 1), last));
            }
        }
        return windows;
    }

    /** Each session's first step, and then the number of steps. */
    private static int[] sessionStarts(List<Step> steps) {
        return IntStream.rangeClosed(0, steps.size())
                .filter(i -> i == 0
                        || i == steps.size()
                        || !steps.get(i).session().equals(steps.get(i - 1).session()))
                .toArray();
    }

    private static int earliestStart(List<Step> steps, int first, int close) {
        if (steps.get(close).timeMicros() - steps.get(first).timeMicros() < SNAPSHOT_MICROS) {
            return close;
        }
        long openMicros = steps.get(first).session().openMicros();
        return IntStream.range(first, close)
                .filter(i -> Micros.toSeconds(steps.get(i).timeMicros() - openMicros) >= QuoteBacktest.OPENING_SECONDS)
                .findFirst()
                .orElse(close);
    }
}
