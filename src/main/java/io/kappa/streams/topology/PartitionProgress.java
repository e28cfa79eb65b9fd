package io.kappa.streams.topology;

import io.kappa.streams.Topic;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLongArray;

/**
 * What one partition has taken on and may not have committed yet, from which the worker can tell that it has stalled.
 * The partition's stream thread writes it, and any thread may read it.
 */
public final class PartitionProgress {
    private final AtomicLongArray nextOffsets = new AtomicLongArray(Topic.INPUTS.size());
    private volatile int backlog;
    private volatile long releasedNanos;
    private volatile boolean isAssigned;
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
        return areTicksBlocked && isAssigned ? Duration.ofNanos(System.nanoTime() - blockedSinceNanos) : Duration.ZERO;
    }

    void setAssigned(boolean assigned) {
        releasedNanos = System.nanoTime();
        isAssigned = assigned;
    }

    /** The offset that a commit of all that was taken would store. */
    public long nextOffset(Topic topic) {
        return nextOffsets.get(Topic.INPUTS.indexOf(topic));
    }

    /** How many records wait for their turn. The number falls only after the work on them has been committed. */
    public int backlog() {
        return backlog;
    }

    /**
     * Whether this worker has the partition, or had it within this time. Kafka Streams closes a partition for a moment
     * after each failed transaction.
     */
    public boolean wasAssignedWithin(Duration time) {
        return isAssigned || System.nanoTime() - releasedNanos < time.toNanos();
    }
}
