package io.kappa.streams;

import io.kappa.pipeline.Publication;
import io.kappa.streams.codec.BadRecordException;
import io.kappa.streams.codec.RecordCodec;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Follows the output topics on a thread of its own, so that a slow reader never holds up the pipeline. */
public final class OutputFollower implements AutoCloseable {
    private static final Duration QUIET_BEFORE_CHECK = Duration.ofSeconds(3);
    private static final Duration PATIENCE = Duration.ofSeconds(3);

    private final Cluster cluster;
    private final TopicReader reader;
    private final RecordCodec codec;
    private final Map<TopicPartition, Long> endsAtStart;
    private final Listener listener;
    private final Thread thread = new Thread(this::follow, "kappa-outputs");
    private volatile @Nullable Map<TopicPartition, Long> target;
    private volatile @Nullable RuntimeException failure;
    private volatile boolean isConnected = true;
    private volatile boolean isClosed;

    /** Called on the follower's thread. */
    public interface Listener {
        void onOutput(Publication output, Instant brokerTime);

        /** The contract with this key has left the book. */
        default void onDeleted(String key) {}

        /** This symbol has left the pipeline, and its surface, portfolio and orders with it. */
        default void onSymbolDeleted(String symbol) {}

        /** The topics have been read as far as they went at the start. */
        default void onTopicsRead() {}

        /** Called now and then with the cause while nothing can be read, and with null when all is well. */
        default void onTrouble(@Nullable String cause) {}
    }

    private OutputFollower(Cluster cluster, TopicReader reader, Listener listener) {
        this.cluster = cluster;
        this.reader = reader;
        this.endsAtStart = new HashMap<>(reader.committedEnd());
        this.codec = cluster.codec();
        this.listener = listener;
    }

    /** Starts with the last {@code history} records of each partition, and all of each compacted topic. */
    public static OutputFollower start(Cluster cluster, TopicAdmin topics, long history, Listener listener) {
        TopicReader reader = new TopicReader(cluster, topics, Topic.OUTPUTS);
        reader.startBeforeEnd(history, true);
        OutputFollower follower = new OutputFollower(cluster, reader, listener);
        follower.thread.setDaemon(true);
        follower.thread.start();
        return follower;
    }

    /** Whether the cluster answered when it was last asked. */
    public boolean isConnected() {
        return isConnected;
    }

    /** Sets the offsets that {@link #hasCaughtUp} waits for. */
    void catchUpTo(Map<TopicPartition, Long> offsets) {
        target = offsets;
    }

    boolean hasCaughtUp() {
        return target == null;
    }

    /** Throws what stopped the follower, if anything has. */
    void requireHealthy() {
        RuntimeException cause = failure;
        if (cause != null) {
            throw cause;
        }
    }

    @Override
    public void close() {
        isClosed = true;
        try {
            thread.join(PATIENCE.multipliedBy(2).toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void follow() {
        try (reader) {
            long heardNanos = System.nanoTime();
            TopicReader.Listener records = new Records();

            while (!isClosed) {
                checkTarget();
                if (!endsAtStart.isEmpty() && reader.hasReached(endsAtStart)) {
                    endsAtStart.clear();
                    listener.onTopicsRead();
                }
                boolean hasRecords = reader.poll(records) > 0;
                if (hasRecords || System.nanoTime() - heardNanos > QUIET_BEFORE_CHECK.toNanos()) {
                    isConnected = hasRecords || reader.isConnected(PATIENCE);
                    listener.onTrouble(isConnected ? null : "Kafka at " + cluster + " does not answer.");
                    heardNanos = System.nanoTime();
                }
            }
        } catch (RuntimeException e) {
            failure = e;
            listener.onTrouble(String.valueOf(e.getMessage()));
        }
    }

    private void checkTarget() {
        Map<TopicPartition, Long> offsets = target;
        if (offsets != null && reader.hasReached(offsets)) {
            target = null;
        }
    }

    private final class Records implements TopicReader.Listener {
        @Override
        public void onDeleted(Topic topic, String key) {
            if (topic == Topic.BOOK) {
                listener.onDeleted(key);
            } else {
                listener.onSymbolDeleted(key);
            }
        }

        @Override
        public void onRecord(Topic topic, TopicReader.Place place, byte[] value) {
            try {
                listener.onOutput(codec.decodeOutput(topic, value), place.brokerTime());
            } catch (BadRecordException e) {
                // Another program wrote to an output topic. Show it, and go on.
                Publication reject = e.toReject().from(cluster.topic(topic), place.partition(), place.offset(), null);
                listener.onOutput(reject, place.brokerTime());
            }
        }
    }
}
