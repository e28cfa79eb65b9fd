package io.kappa.streams;

import io.kappa.streams.topology.InputHeaders;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;

/** Reads the committed records of some of kappa's topics, from their beginning unless told otherwise. Not thread-safe. */
public final class TopicReader implements AutoCloseable {
    private static final Duration POLL_WAIT = Duration.ofMillis(100);

    private final Cluster cluster;
    private final List<TopicPartition> partitions;
    private final Consumer<byte[], byte[]> consumer;
    private final Map<String, Topic> topicsByName = new HashMap<>();

    /** One record, still encoded. */
    public interface Listener {
        void onRecord(Topic topic, Place place, byte[] value);

        /** A key of a compacted topic has been deleted. */
        default void onDeleted(Topic topic, String key) {}
    }

    /** Where a record lies, and when the broker took it. */
    public record Place(int partition, long offset, Instant brokerTime) {}

    public TopicReader(Cluster cluster, TopicAdmin admin, Collection<Topic> topics) {
        this.cluster = cluster;
        this.partitions = admin.partitions(topics);
        this.consumer = KafkaFailures.explaining(cluster, cluster::consumer);
        topics.forEach(topic -> topicsByName.put(cluster.topic(topic), topic));
        consumer.assign(partitions);
    }

    /** Skips all but the last records of each partition. A compacted topic is not history, so it can be kept whole. */
    public void startBeforeEnd(long records, boolean keepsCompacted) {
        KafkaFailures.explaining(cluster, () -> {
            Map<TopicPartition, Long> beginnings = consumer.beginningOffsets(partitions);
            consumer.endOffsets(partitions)
                    .forEach((partition, end) -> consumer.seek(
                            partition,
                            Math.max(
                                    keepsCompacted && topicOf(partition.topic()).isCompacted() ? 0 : end - records,
                                    beginnings.getOrDefault(partition, 0L))));
            return this;
        });
    }

    /** Skips the records that the brokers took before this time. */
    void startAt(Instant brokerTime) {
        KafkaFailures.explaining(cluster, () -> {
            consumer.offsetsForTimes(partitions.stream()
                            .collect(Collectors.toMap(
                                    partition -> partition, partition -> Math.max(0, brokerTime.toEpochMilli()))))
                    .forEach((partition, first) -> {
                        if (first == null) {
                            consumer.seekToEnd(List.of(partition));
                        } else {
                            consumer.seek(partition, first.offset());
                        }
                    });
            return this;
        });
    }

    /** Hands over all that is committed by now. */
    void readToEnd(Listener listener) {
        Map<TopicPartition, Long> end = committedEnd();
        while (!hasReached(end)) {
            poll(listener);
        }
    }

    private Topic topicOf(String name) {
        return Objects.requireNonNull(topicsByName.get(name));
    }

    /** Hands over the records that have arrived, waiting briefly for some, and returns how many there were. */
    public int poll(Listener listener) {
        ConsumerRecords<byte[], byte[]> records = KafkaFailures.explaining(cluster, () -> consumer.poll(POLL_WAIT));
        for (ConsumerRecord<byte[], byte[]> record : records) {
            Topic topic = topicOf(record.topic());
            if (record.value() == null && record.key() != null && topic.isCompacted()) {
                listener.onDeleted(topic, new String(record.key(), StandardCharsets.UTF_8));
            } else if (!InputHeaders.isMoved(record.headers())) {
                listener.onRecord(
                        topic,
                        new Place(record.partition(), record.offset(), Instant.ofEpochMilli(record.timestamp())),
                        Objects.requireNonNullElse(record.value(), new byte[0]));
            }
        }
        return records.count();
    }

    /** Whether every record before these offsets has been handed over. */
    public boolean hasReached(Map<TopicPartition, Long> offsets) {
        return KafkaFailures.explaining(
                cluster,
                () -> offsets.entrySet().stream().allMatch(end -> consumer.position(end.getKey()) >= end.getValue()));
    }

    /** The offsets after the last committed records. */
    public Map<TopicPartition, Long> committedEnd() {
        return KafkaFailures.explaining(cluster, () -> consumer.endOffsets(partitions));
    }

    /** Whether the cluster answers within this time. */
    boolean isConnected(Duration patience) {
        try {
            return !consumer.endOffsets(partitions, patience).isEmpty();
        } catch (TimeoutException e) {
            return false;
        }
    }

    @Override
    public void close() {
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
}
