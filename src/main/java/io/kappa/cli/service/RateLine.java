package io.kappa.cli.service;

import io.kappa.cli.terminal.Terminal;
import io.kappa.connect.FeedCounts;
import io.kappa.text.Numbers;

/** A feed's rate, on one line of a terminal that is written again each second. A log gets the notes alone. */
final class RateLine implements AutoCloseable {
    private static final long SECOND_NANOS = 1_000_000_000;

    private final Terminal terminal;
    private long lastNanos = System.nanoTime();
    private long lastSent;

    RateLine(Terminal terminal) {
        this.terminal = terminal;
    }

    void update(FeedCounts counts) {
        long nanos = System.nanoTime() - lastNanos;
        if (nanos >= SECOND_NANOS) {
            long sent = counts.sent();
            terminal.status(Numbers.count(Math.round((double) (sent - lastSent) * SECOND_NANOS / nanos)) + " a second: "
                    + counts);
            lastNanos += nanos;
            lastSent = sent;
        }
    }

    @Override
    public void close() {
        terminal.status("");
    }
}
