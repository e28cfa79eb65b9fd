package io.kappa.streams;

import io.kappa.streams.topology.WorkInHand;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.common.TopicPartition;

/** Notices when a partition has work in hand, and none of it gets done and committed. Thread-safe. */
final class StallWatch {
    private static final Duration HELD_LATELY = Duration.ofSeconds(15);

    private final Cluster cluster;
    private final Map<Integer, WorkInHand> work;
    private final Map<Integer, Waiting> waiting = new ConcurrentHashMap<>();
    private Map<TopicPartition, Long> committed = Map.of();

    /** Since when a partition has stood at these offsets, with no less than this backlog. */
    private record Waiting(long sinceNanos, long committedOffsets, int backlog) {}

    StallWatch(Cluster cluster, Map<Integer, WorkInHand> work) {
        this.cluster = cluster;
        this.work = work;
    }

    /** For one thread to call now and then. The offsets are asked for only while there is work, and may fail to come. */
    void check(Supplier<Map<TopicPartition, Long>> committedOffsets) {
        work.forEach(this::update);
        if (!waiting.isEmpty()) {
            committed = committedOffsets.get();
            work.forEach(this::update);
        }
    }

    private void update(int partition, WorkInHand inHand) {
        int backlog = inHand.wasHeldWithin(HELD_LATELY) ? inHand.backlog() : 0;
        boolean isPending = backlog > 0;
        long offsets = 0;
        for (Topic topic : Topic.INPUTS) {
            long offset = committed.getOrDefault(new TopicPartition(cluster.topic(topic), partition), 0L);
            isPending |= inHand.nextOffset(topic) > offset;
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
                        work.values().stream().map(WorkInHand::ticksBlockedFor))
                .max(Duration::compareTo)
                .orElse(Duration.ZERO);
    }
}
