package io.kappa.streams;

import io.kappa.KappaException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Creates, inspects and deletes one prefix's topics. */
public final class Topics implements AutoCloseable {
    private static final Duration LONGEST_SEGMENT = Duration.ofDays(1);

    /** Contracts are few and long-lived, and publishers count them to size their batches. */
    private static final Duration CONTRACTS_RETENTION = Duration.ofDays(400);

    private static final int DESCRIBE_ATTEMPTS = 50;
    private static final long DESCRIBE_PAUSE_MILLIS = 100;

    private final Cluster cluster;
    private final Admin admin;

    public Topics(Cluster cluster) {
        this.cluster = cluster;
        this.admin = KafkaFailures.explaining(cluster, cluster::admin);
    }

    /** Creates the topics that are missing, and returns how many partitions the inputs have. */
    public int ensure(TopicSettings settings) {
        return KafkaFailures.explaining(cluster, () -> {
            Set<String> existing = admin.listTopics().names().get();
            int partitions = settings.partitions();
            for (Topic input : Topic.INPUTS) {
                if (existing.contains(cluster.topic(input))) {
                    partitions = partitionCount(input);
                }
            }
            List<NewTopic> missing = new ArrayList<>();
            for (Topic topic : Topic.values()) {
                if (!existing.contains(cluster.topic(topic))) {
                    missing.add(newTopic(topic, partitions, settings));
                }
            }
            create(missing);
            return requireEqualInputPartitions();
        });
    }

    public boolean exists(Topic topic) {
        return KafkaFailures.explaining(
                cluster, () -> admin.listTopics().names().get().contains(cluster.topic(topic)));
    }

    /** The offset after the last record written to each partition, whether or not it is committed yet. */
    public Map<TopicPartition, Long> endOffsets(Collection<Topic> topics) {
        return KafkaFailures.explaining(cluster, () -> {
            Map<TopicPartition, OffsetSpec> request = new HashMap<>();
            partitions(topics).forEach(partition -> request.put(partition, OffsetSpec.latest()));
            Map<TopicPartition, Long> offsets = new HashMap<>();
            Map<TopicPartition, ListOffsetsResultInfo> found =
                    admin.listOffsets(request).all().get();
            found.forEach((partition, info) -> offsets.put(partition, info.offset()));
            return offsets;
        });
    }

    /** How many input records before these offsets have not had their results committed. */
    public long unprocessed(Map<TopicPartition, Long> inputOffsets) {
        Map<TopicPartition, OffsetAndMetadata> committed = KafkaFailures.explaining(
                cluster,
                () -> admin.listConsumerGroupOffsets(cluster.applicationId())
                        .partitionsToOffsetAndMetadata()
                        .get());
        long count = 0;
        for (Map.Entry<TopicPartition, Long> end : inputOffsets.entrySet()) {
            OffsetAndMetadata done = committed.get(end.getKey());
            count += Math.max(0, end.getValue() - (done == null ? 0 : done.offset()));
        }
        return count;
    }

    /** Deletes kappa's topics and the pipeline's changelogs. */
    public void deleteAll() {
        KafkaFailures.explaining(cluster, () -> {
            List<String> own = Arrays.stream(Topic.values()).map(cluster::topic).toList();
            return admin.deleteTopics(admin.listTopics().names().get().stream()
                            .filter(name -> own.contains(name) || name.startsWith(cluster.applicationId() + "-"))
                            .toList())
                    .all()
                    .get();
        });
    }

    List<TopicPartition> partitions(Collection<Topic> topics) {
        return KafkaFailures.explaining(cluster, () -> {
            List<TopicPartition> partitions = new ArrayList<>();
            for (Topic topic : topics) {
                for (int number = partitionCount(topic) - 1; number >= 0; number--) {
                    partitions.add(new TopicPartition(cluster.topic(topic), number));
                }
            }
            return partitions;
        });
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }

    /**
     * The broker stamps records with its own clock, and event time travels in the value. So retention never mistakes
     * replayed history for old data, and a simulation that runs ahead of the clock is not refused.
     */
    private NewTopic newTopic(Topic topic, int partitions, TopicSettings settings) {
        long retentionMillis = Math.max(
                settings.retention().toMillis(), topic == Topic.CONTRACTS ? CONTRACTS_RETENTION.toMillis() : 0);
        return new NewTopic(cluster.topic(topic), Optional.of(partitions), settings.replication())
                .configs(Map.of(
                        TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG,
                        "LogAppendTime",
                        TopicConfig.CLEANUP_POLICY_CONFIG,
                        TopicConfig.CLEANUP_POLICY_DELETE,
                        TopicConfig.RETENTION_MS_CONFIG,
                        Long.toString(retentionMillis),
                        TopicConfig.SEGMENT_MS_CONFIG,
                        Long.toString(Math.min(retentionMillis, LONGEST_SEGMENT.toMillis()))));
    }

    private void create(List<NewTopic> topics) throws ExecutionException, InterruptedException {
        for (KafkaFuture<Void> created : admin.createTopics(topics).values().values()) {
            try {
                created.get();
            } catch (ExecutionException e) {
                // Another worker may have got there first.
                if (!(e.getCause() instanceof TopicExistsException)) {
                    throw e;
                }
            }
        }
    }

    private int requireEqualInputPartitions() throws ExecutionException, InterruptedException {
        int ticks = partitionCount(Topic.TICKS);
        int contracts = partitionCount(Topic.CONTRACTS);
        if (ticks != contracts) {
            throw new KappaException(cluster.topic(Topic.TICKS) + " has " + ticks + " partitions and "
                    + cluster.topic(Topic.CONTRACTS) + " has " + contracts + ", so contracts would not meet their"
                    + " underlying's ticks. Recreate one with the other's count, or choose another --prefix.");
        }
        return ticks;
    }

    private int partitionCount(Topic topic) throws ExecutionException, InterruptedException {
        String name = cluster.topic(topic);
        for (int attempt = 1; ; attempt++) {
            try {
                Map<String, TopicDescription> found =
                        admin.describeTopics(List.of(name)).allTopicNames().get();
                return found.values().iterator().next().partitions().size();
            } catch (ExecutionException e) {
                // A new topic takes a moment to reach every broker.
                if (!(e.getCause() instanceof UnknownTopicOrPartitionException) || attempt == DESCRIBE_ATTEMPTS) {
                    throw e;
                }
                Thread.sleep(DESCRIBE_PAUSE_MILLIS);
            }
        }
    }
}
