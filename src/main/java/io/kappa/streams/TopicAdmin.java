package io.kappa.streams;

import io.kappa.KappaException;
import io.kappa.streams.topology.InputTopics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.InvalidMetadataException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/**
 * Creates, inspects and deletes the topics under one prefix, through an admin client of its own. Close it after use.
 */
public final class TopicAdmin implements AutoCloseable {
    private static final Duration LONGEST_SEGMENT = Duration.ofDays(1);

    /** Only closed segments are compacted, and a late joiner reads all that is not. */
    private static final Duration COMPACTED_SEGMENT = Duration.ofSeconds(30);

    /** Contracts are few and long-lived, and publishers count them to size their batches. */
    private static final Duration CONTRACTS_RETENTION = Duration.ofDays(400);

    /** A hosted cluster may refuse these. They are given up one by one, in this order. */
    private static final List<String> DISPENSABLE_CONFIGS = List.of(
            TopicConfig.SEGMENT_MS_CONFIG,
            TopicConfig.DELETE_RETENTION_MS_CONFIG,
            TopicConfig.MIN_COMPACTION_LAG_MS_CONFIG);

    private static final int DESCRIBE_ATTEMPTS = 50;
    private static final long DESCRIBE_PAUSE_MILLIS = 100;

    private final Cluster cluster;
    private final Admin admin;
    final WorkerGroup group;
    final ClusterTuning tuning;

    public TopicAdmin(Cluster cluster) {
        this.cluster = cluster;
        this.admin = KafkaFailures.explaining(cluster, cluster::admin);
        this.group = new WorkerGroup(cluster, admin);
        this.tuning = new ClusterTuning(cluster, admin);
    }

    /** Creates the topics that are missing, waits until all can be written to, and returns how many partitions the inputs have. */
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
            awaitLeaders();
            return requireEqualInputPartitions();
        });
    }

    /** Call after {@link #ensure}. */
    InputTopics describeInputs() {
        return KafkaFailures.explaining(cluster, () -> {
            Map<Topic, Uuid> ids = new EnumMap<>(Topic.class);
            for (Topic topic : Topic.INPUTS) {
                ids.put(topic, describe(topic).topicId());
            }
            return new InputTopics(partitionCount(Topic.TICKS), ids, group.committedOffsets());
        });
    }

    /**
     * Waits until every partition has a leader that serves it, which shows in its giving offsets. A new partition is
     * described before that. A producer whose first batch is refused in between can then retry its later ones for ever.
     */
    private void awaitLeaders() throws InterruptedException {
        for (int attempt = 1; ; attempt++) {
            try {
                endOffsets(List.of(Topic.values()));
                return;
            } catch (KappaException e) {
                if (attempt == DESCRIBE_ATTEMPTS || ExceptionUtils.indexOfType(e, InvalidMetadataException.class) < 0) {
                    throw e;
                }
                Thread.sleep(DESCRIBE_PAUSE_MILLIS);
            }
        }
    }

    public void require(Topic topic) {
        if (!KafkaFailures.explaining(
                cluster, () -> admin.listTopics().names().get().contains(cluster.topic(topic)))) {
            throw new KappaException("There is no topic " + cluster.topic(topic) + " at " + cluster
                    + ". Check --prefix, or start kappa run, which creates it.");
        }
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
        Map<TopicPartition, Long> committed = group.committedOffsets();
        return inputOffsets.entrySet().stream()
                .mapToLong(end -> Math.max(0, end.getValue() - committed.getOrDefault(end.getKey(), 0L)))
                .sum();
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
        Map<String, String> configs = new HashMap<>();
        configs.put(TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG, ClusterTuning.BROKER_TIME);
        if (topic.isCompacted()) {
            configs.put(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_COMPACT);
            configs.put(TopicConfig.SEGMENT_MS_CONFIG, Long.toString(COMPACTED_SEGMENT.toMillis()));
        } else {
            long retentionMillis = Math.max(
                    settings.retention().toMillis(), topic == Topic.CONTRACTS ? CONTRACTS_RETENTION.toMillis() : 0);
            configs.put(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_DELETE);
            configs.put(TopicConfig.RETENTION_MS_CONFIG, Long.toString(retentionMillis));
            configs.put(
                    TopicConfig.SEGMENT_MS_CONFIG,
                    Long.toString(Math.min(retentionMillis, LONGEST_SEGMENT.toMillis())));
        }
        if (topic == Topic.BOOK || Topic.LATEST_BY_SYMBOL.contains(topic)) {
            ClusterTuning.forSlowReaders(settings).forEach((name, millis) -> configs.put(name, millis.toString()));
        }
        return new NewTopic(
                        cluster.topic(topic),
                        Optional.of(topic == Topic.SCHEMAS ? 1 : partitions),
                        settings.replication())
                .configs(configs);
    }

    private void create(List<NewTopic> topics) throws ExecutionException, InterruptedException {
        Map<String, KafkaFuture<Void>> results = admin.createTopics(topics).values();
        for (NewTopic topic : topics) {
            try {
                Objects.requireNonNull(results.get(topic.name())).get();
            } catch (ExecutionException e) {
                Map<String, String> configs = new HashMap<>(topic.configs());
                boolean isRefused = e.getCause() instanceof PolicyViolationException
                        || e.getCause() instanceof InvalidConfigurationException;
                if (isRefused && DISPENSABLE_CONFIGS.stream().anyMatch(name -> configs.remove(name) != null)) {
                    create(List.of(topic.configs(configs)));
                } else if (!(e.getCause() instanceof TopicExistsException)) {
                    // If it exists, another worker got there first.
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
        return describe(topic).partitions().size();
    }

    private TopicDescription describe(Topic topic) throws ExecutionException, InterruptedException {
        String name = cluster.topic(topic);
        for (int attempt = 1; ; attempt++) {
            try {
                Map<String, TopicDescription> found =
                        admin.describeTopics(List.of(name)).allTopicNames().get();
                return found.values().iterator().next();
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
