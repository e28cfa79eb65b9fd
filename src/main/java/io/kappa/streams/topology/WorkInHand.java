package io.kappa.streams.topology;

import io.kappa.streams.Topic;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLongArray;

/** What one partition has taken on and may not have committed. Its stream thread writes it, and any thread may read it. */
public final class WorkInHand {
    private final AtomicLongArray nextOffsets = new AtomicLongArray(Topic.INPUTS.size());
    private volatile int backlog;
    private volatile long releasedNanos;
    private volatile boolean isHeld;
    private volatile boolean areTicksBlocked;
    private volatile long blockedSinceNanos;

    void take(Topic topic, long offset) {
        nextOffsets.lazySet(topic == Topic.TICKS ? 0 : 1, offset + 1);
    }

    void setBacklog(int records) {
        backlog = records;
    }

    void setTicksBlocked(boolean blocked) {
        if (blocked && !areTicksBlocked) {
            blockedSinceNanos = System.nanoTime();
        }
        areTicksBlocked = blocked;
    }

    /** For how long the next tick has waited for contracts that cannot be read yet. */
    public Duration ticksBlockedFor() {
        return areTicksBlocked && isHeld ? Duration.ofNanos(System.nanoTime() - blockedSinceNanos) : Duration.ZERO;
    }

    void setHeld(boolean held) {
        releasedNanos = System.nanoTime();
        isHeld = held;
    }

    /** The offset that a commit of all that was taken would store. */
    public long nextOffset(Topic topic) {
        return nextOffsets.get(Topic.INPUTS.indexOf(topic));
    }

    /** The records that wait in the state. It falls only after the work on them has been committed. */
    public int backlog() {
        return backlog;
    }

    /** A partition is let go for a moment after each failed transaction. */
    public boolean wasHeldWithin(Duration time) {
        return isHeld || System.nanoTime() - releasedNanos < time.toNanos();
    }
}
