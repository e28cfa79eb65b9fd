package io.kappa.streams;

import io.kappa.streams.topology.PartitionProgress;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.common.TopicPartition;

/**
 * Measures how long any partition has had work to do without committing any of it. The worker's watchdog calls
 * {@link #check}, and {@link #longestWait} gives the result. Thread-safe.
 */
final class StallWatch {
    private static final Duration ASSIGNED_LATELY = Duration.ofSeconds(15);

    private final Cluster cluster;
    private final Map<Integer, PartitionProgress> work;
    private final Map<Integer, Waiting> waiting = new ConcurrentHashMap<>();
    private Map<TopicPartition, Long> committed = Map.of();

    /** Since when a partition has stood at these offsets, with no less than this backlog. */
    private record Waiting(long sinceNanos, long committedOffsets, int backlog) {}

    StallWatch(Cluster cluster, Map<Integer, PartitionProgress> work) {
        this.cluster = cluster;
        this.work = work;
    }

    /**
     * Call this now and then, from one thread. It asks for the committed offsets only while there is work, and throws
     * if they cannot be had.
     */
    void check(Supplier<Map<TopicPartition, Long>> committedOffsets) {
        work.forEach(this::update);
        if (!waiting.isEmpty()) {
            committed = committedOffsets.get();
            work.forEach(this::update);
        }
    }

    private void update(int partition, PartitionProgress progress) {
        int backlog = progress.wasAssignedWithin(ASSIGNED_LATELY) ? progress.backlog() : 0;
        boolean isPending = backlog > 0;
        long offsets = 0;
        for (Topic topic : Topic.INPUTS) {
            long offset = committed.getOrDefault(new TopicPartition(cluster.topic(topic), partition), 0L);
            isPending |= progress.nextOffset(topic) > offset;
            offsets += offset;
        }
        Waiting before = waiting.get(partition);
        if (!isPending) {
            waiting.remove(partition);
        } else if (before == null
                || offsets != before.committedOffsets()
                || (backlog > 0 && backlog < before.backlog())) {
            waiting.put(partition, new Waiting(System.nanoTime(), offsets, backlog));
        }
    }

    Duration longestWait() {
        long nowNanos = System.nanoTime();
        return Stream.concat(
                        waiting.values().stream().map(partition -> Duration.ofNanos(nowNanos - partition.sinceNanos())),
                        // Blocked ticks move into the state, so their offsets are committed all the same.
                        work.values().stream().map(PartitionProgress::ticksBlockedFor))
                .max(Duration::compareTo)
                .orElse(Duration.ZERO);
    }
}
