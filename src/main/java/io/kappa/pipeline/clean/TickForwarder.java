package io.kappa.pipeline.clean;

import io.kappa.pipeline.Ticks;

/** Sends accepted ticks on as slices of the batch that they came in, so that an ordinary tick is never copied. */
final class TickForwarder {
    private static final Ticks NO_TICKS = Ticks.wrap(new long[0], new double[0]);

    private final CleanListener listener;
    private Ticks batch = NO_TICKS;
    private int current;

    // The indexes of the consecutive ticks that have been accepted and not yet sent. The end is exclusive.
    private int runStart;
    private int runEnd;

    TickForwarder(CleanListener listener) {
        this.listener = listener;
    }

    void startBatch(Ticks batch) {
        this.batch = batch;
    }

    /** The batch's tick at this index is the one now being judged. */
    void moveTo(int index) {
        current = index;
    }

    void finishBatch() {
        flush();
        batch = NO_TICKS;
        current = 0;
        runStart = 0;
        runEnd = 0;
    }

    /**
     * Takes an accepted tick. One that was held back, or was given another time, is not in the batch and goes alone.
     */
    void add(long timeMicros, double price) {
        if (!isCurrent(timeMicros, price)) {
            flushedListener().onTicks(Ticks.of(timeMicros, price));
            return;
        }
        if (current != runEnd) {
            flush();
            runStart = current;
        }
        runEnd = current + 1;
    }

    private boolean isCurrent(long timeMicros, double price) {
        return current < batch.size() && batch.timeMicros(current) == timeMicros && batch.price(current) == price;
    }

    /** The listener, after sending it the ticks accepted so far, so that what the caller tells it comes in order. */
    CleanListener flushedListener() {
        flush();
        return listener;
    }

    void flush() {
        if (runEnd > runStart) {
            listener.onTicks(batch.slice(runStart, runEnd));
            runStart = runEnd;
        }
    }
}
