package io.kappa.streams;

import io.kappa.streams.topology.TopologySettings;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.streams.StreamsConfig;
import org.jspecify.annotations.Nullable;

/**
 * How one worker runs.
 *
 * @param stateFolder null for a temporary one
 */
public record WorkerSettings(
        TopologySettings topology,
        TopicSettings topics,
        int threads,
        @Nullable Path stateFolder) {

    static final String TRANSACTION_TIMEOUT = StreamsConfig.producerPrefix(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG);

    /** kappa's choices for Kafka Streams, and the user's over them. */
    public Map<String, Object> streamsConfig(Cluster cluster, Path folder) {
        Map<String, Object> config = new HashMap<>();
        config.put(StreamsConfig.BOOTSTRAP_SERVERS_CONFIG, cluster.bootstrap());
        config.put(StreamsConfig.STATE_DIR_CONFIG, folder.toString());
        config.put(StreamsConfig.NUM_STREAM_THREADS_CONFIG, threads);
        config.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
        config.put(StreamsConfig.STATESTORE_CACHE_MAX_BYTES_CONFIG, 32L << 20);
        // kappa orders its two inputs itself, so Streams need not ask after the idle one for every record.
        config.put(StreamsConfig.MAX_TASK_IDLE_MS_CONFIG, StreamsConfig.MAX_TASK_IDLE_MS_DISABLED);
        // Without exactly-once, Streams would take input that its producer has aborted.
        config.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
        config.put(ProducerConfig.BATCH_SIZE_CONFIG, 128 << 10);
        // A transaction's first write is retried until the last one has ended. The default, 100 ms, doubles the
        // latency.
        config.put(ProducerConfig.RETRY_BACKOFF_MS_CONFIG, 5);
        topics.replication().ifPresent(copies -> config.put(StreamsConfig.REPLICATION_FACTOR_CONFIG, (int) copies));
        // Only closed segments are compacted, and a restore reads all that is not. Confluent Cloud allows no less.
        config.put(StreamsConfig.topicPrefix(TopicConfig.SEGMENT_BYTES_CONFIG), 50 << 20);
        if (topology.isLive()) {
            // A dead worker's partitions wait for its session to time out. The watchdog then ends its transaction.
            config.put(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, 6_000);
            config.put(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG, 1_000);

            config.put(StreamsConfig.PROBING_REBALANCE_INTERVAL_MS_CONFIG, 60_000L);
            // An outage of the cluster is waited out, however long.
            config.put(StreamsConfig.TASK_TIMEOUT_MS_CONFIG, Long.MAX_VALUE / 2);
        }
        config.putAll(cluster.kafkaSettings());
        // A failure that gets as far as Streams leaves the heap in doubt, so no handler may carry on after it.
        config.remove(StreamsConfig.PROCESSING_EXCEPTION_HANDLER_CLASS_CONFIG);
        // Streams checks the commit interval against this name only.
        config.remove(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG);
        config.putIfAbsent(
                TRANSACTION_TIMEOUT,
                cluster.kafkaSettings()
                        .getOrDefault(
                                ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, topology.isLive() ? "60000" : "120000"));
        config.put(StreamsConfig.APPLICATION_ID_CONFIG, cluster.applicationId());
        return config;
    }
}
