package io.kappa.pipeline.clean;

import io.kappa.pipeline.Ticks;

/** Sends accepted ticks on as slices of the batch that they came in, so that an ordinary tick is never copied. */
final class TickRuns {
    private static final Ticks NO_TICKS = Ticks.wrap(new long[0], new double[0]);

    private final CleanListener next;
    private Ticks batch = NO_TICKS;
    private int current;

    // The run that has been accepted and not yet sent.
    private int from;
    private int to;

    TickRuns(CleanListener next) {
        this.next = next;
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
        from = 0;
        to = 0;
    }

    void add(long timeMicros, double price) {
        if (!isCurrent(timeMicros, price)) {
            next().onTicks(Ticks.of(timeMicros, price));
            return;
        }
        if (current != to) {
            flush();
            from = current;
        }
        to = current + 1;
    }

    private boolean isCurrent(long timeMicros, double price) {
        return current < batch.size() && batch.timeMicros(current) == timeMicros && batch.price(current) == price;
    }

    /** The listener, once it has the ticks accepted so far. */
    CleanListener next() {
        flush();
        return next;
    }

    void flush() {
        if (to > from) {
            next.onTicks(batch.slice(from, to));
            from = to;
        }
    }
}
