package io.kappa.streams.topology;

import io.kappa.streams.Cluster;
import io.kappa.streams.Topic;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerInterceptor;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.StreamsConfig;
import org.jspecify.annotations.Nullable;

/**
 * Hands Kafka Streams the records that one poll brought from a partition of {@code ticks} as a few <em>bundles</em>, each
 * of which it takes for one record. Nothing changes on the topic, and no record waits for another.
 *
 * <p>For each record, Streams chooses between the two sources, updates its meters and sets up a context, which takes
 * longer than kappa's work on a tick. And since Streams may commit after any record, but never inside one, a bundle lets
 * an instrument be saved once for all of its ticks in it.
 *
 * <p>A bundle has the offset of its first record. That is the offset that Streams commits while the bundle still waits.
 */
public final class TickBundler implements ConsumerInterceptor<byte[], byte[]> {
    private static final String WORKER_CONFIG = "kappa.bundler.worker";

    /** Large records gain little, and too many of them would outlast the time for work between two commits. */
    private static final int MAX_BUNDLE_BYTES = 256 << 10;

    private @Nullable Served served;

    private record Served(String ticksTopic, Map<Integer, PartitionProgress> work) {}

    /** A header that never leaves the process. One that a producer has set cannot be taken for it. */
    private record Bundle(List<InputRecord> records) implements Header {
        private static final String KEY = "kappa-bundle";

        @Override
        public String key() {
            return KEY;
        }

        @Override
        public byte[] value() {
            return InputRecord.NO_BYTES;
        }
    }

    /** Adds a bundler to the settings of Kafka Streams. It comes after the user's interceptors, which so see every record. */
    public static void install(Map<String, Object> config, Cluster cluster, Map<Integer, PartitionProgress> work) {
        String name = ConsumerConfig.INTERCEPTOR_CLASSES_CONFIG;
        String usersOwn = Stream.of(StreamsConfig.mainConsumerPrefix(name), StreamsConfig.consumerPrefix(name), name)
                .map(config::get)
                .filter(Objects::nonNull)
                .findFirst()
                .map(Object::toString)
                .orElse("");
        config.put(
                StreamsConfig.mainConsumerPrefix(name),
                (usersOwn.isBlank() ? "" : usersOwn + ",") + TickBundler.class.getName());
        config.put(StreamsConfig.mainConsumerPrefix(WORKER_CONFIG), new Served(cluster.topic(Topic.TICKS), work));
    }

    /** The records of the bundle that has these headers, or null if they are an ordinary record's. */
    static @Nullable List<InputRecord> recordsIn(Headers headers) {
        return headers.lastHeader(Bundle.KEY) instanceof Bundle bundle ? bundle.records() : null;
    }

    @Override
    public void configure(Map<String, ?> config) {
        served = (Served) config.get(WORKER_CONFIG);
    }

    @Override
    public ConsumerRecords<byte[], byte[]> onConsume(ConsumerRecords<byte[], byte[]> polled) {
        Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> byPartition = new LinkedHashMap<>();
        for (TopicPartition partition : polled.partitions()) {
            List<ConsumerRecord<byte[], byte[]>> records = polled.records(partition);
            byPartition.put(partition, takesBundles(partition) ? bundlesOf(records) : records);
        }
        return new ConsumerRecords<>(byPartition, polled.nextOffsets());
    }

    /** A partition with a backlog relies on Streams handing it fewer and fewer records between two commits. */
    private boolean takesBundles(TopicPartition partition) {
        if (served == null || !partition.topic().equals(served.ticksTopic())) {
            return false;
        }
        PartitionProgress progress = served.work().get(partition.partition());
        return progress == null || progress.backlog() == 0;
    }

    static List<ConsumerRecord<byte[], byte[]>> bundlesOf(List<ConsumerRecord<byte[], byte[]>> records) {
        List<ConsumerRecord<byte[], byte[]>> bundles = new ArrayList<>();
        List<InputRecord> members = new ArrayList<>();
        long bytes = 0;
        for (ConsumerRecord<byte[], byte[]> record : records) {
            if (bundles.isEmpty() || bytes >= MAX_BUNDLE_BYTES) {
                members = new ArrayList<>();
                bytes = 0;
                bundles.add(startingAt(record, new Bundle(members)));
            }
            InputRecord member = InputRecord.of(Topic.TICKS, record);
            members.add(member);
            bytes += member.value().length;
        }
        return bundles;
    }

    private static ConsumerRecord<byte[], byte[]> startingAt(ConsumerRecord<byte[], byte[]> first, Bundle bundle) {
        // Kafka's public API has no other way to make an empty set of headers.
        Headers headers =
                new ConsumerRecord<>(first.topic(), 0, 0, null, null).headers().add(bundle);
        return new ConsumerRecord<>(
                first.topic(),
                first.partition(),
                first.offset(),
                first.timestamp(),
                first.timestampType(),
                0,
                0,
                InputRecord.NO_BYTES,
                InputRecord.NO_BYTES,
                headers,
                first.leaderEpoch());
    }

    @Override
    public void onCommit(Map<TopicPartition, OffsetAndMetadata> offsets) {}

    @Override
    public void close() {}
}
