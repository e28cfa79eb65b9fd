package io.kappa.streams;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Decides whether a stream thread that failed is worth replacing. A broker that restarts or a transaction that times
 * out can end one, and exactly-once makes it safe to carry on from the last commit. Thread-safe.
 */
final class ThreadRestarts {
    private static final int MOST_IN_WINDOW = 5;
    private static final Duration WINDOW = Duration.ofMinutes(10);

    private final Deque<Long> recentNanos = new ArrayDeque<>();

    /** False for a failure that a new thread would meet again, and for one too many in a short time. */
    synchronized boolean allowRetry(Throwable failure, long nowNanos) {
        recentNanos.removeIf(earlier -> nowNanos - earlier > WINDOW.toNanos());
        recentNanos.add(nowNanos);
        return !KafkaFailures.isPermanent(failure) && recentNanos.size() <= MOST_IN_WINDOW;
    }
}
