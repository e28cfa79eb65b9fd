package io.kappa.streams;

import io.kappa.KappaException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import org.apache.commons.lang3.ObjectUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.ConfigEntry.ConfigSource;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.streams.GroupProtocol;
import org.apache.kafka.streams.StreamsConfig;

/**
 * Checks and sets the cluster's own settings that a live worker's guarantees rest on: those of the consumer group, and
 * those of topics that an operator or an earlier release created. A value that somebody has set on the topic or the
 * group is left alone.
 */
final class ClusterTuning {
    static final String BROKER_TIME = "LogAppendTime";

    /** How long an ended contract's final record is sure to stay. A late joiner reads every record that is this young. */
    private static final Duration COMPACTION_LAG = Duration.ofMinutes(10);

    /** Kafka's default. */
    private static final Duration LEAST_DELETION_RETENTION = Duration.ofDays(1);

    private static final Set<ConfigSource> CHOSEN =
            Set.of(ConfigSource.DYNAMIC_TOPIC_CONFIG, ConfigSource.DYNAMIC_GROUP_CONFIG);

    private final Cluster cluster;
    private final Admin admin;

    ClusterTuning(Cluster cluster, Admin admin) {
        this.cluster = cluster;
        this.admin = admin;
    }

    /** A compacted topic's settings, in milliseconds, under which a reader that is behind still sees each order and each ending. */
    static Map<String, Long> forSlowReaders(TopicSettings settings) {
        return Map.of(
                TopicConfig.MIN_COMPACTION_LAG_MS_CONFIG,
                COMPACTION_LAG.toMillis(),
                TopicConfig.DELETE_RETENTION_MS_CONFIG,
                ObjectUtils.max(settings.retention(), LEAST_DELETION_RETENTION).toMillis());
    }

    /** Sets what it may, and returns a notice for each thing that is left to the operator. */
    List<String> apply(TopicSettings topics, Map<String, Object> streamsConfig) {
        List<String> notices = new ArrayList<>();
        Topic.INPUTS.stream()
                .filter(this::hasProducersTimes)
                .map(input -> cluster.topic(input)
                        + " keeps its producers' timestamps, so their clocks decide whether a"
                        + " tick or a contract comes first. Set message.timestamp.type=" + BROKER_TIME + " on it.")
                .forEach(notices::add);
        setUnlessChosen(resourceOf(Topic.BOOK), forSlowReaders(topics), (wanted, found) -> wanted > found)
                .map(refusal -> "A slow reader of the book may miss that a contract has ended. " + refusal)
                .ifPresent(notices::add);
        String protocol = String.valueOf(streamsConfig.get(StreamsConfig.GROUP_PROTOCOL_CONFIG))
                .strip();
        if (protocol.equalsIgnoreCase(GroupProtocol.STREAMS.name())) {
            setUnlessChosen(
                            new ConfigResource(ConfigResource.Type.GROUP, cluster.applicationId()),
                            sessionOf(streamsConfig),
                            (wanted, found) -> !wanted.equals(found))
                    .map(refusal -> "A dead worker's partitions will wait for the brokers' session timeout. " + refusal)
                    .ifPresent(notices::add);
        }
        return notices;
    }

    /** Under the protocol {@code streams}, a session's length is a setting of the group, and the client's is ignored. */
    private static Map<String, Long> sessionOf(Map<String, Object> streamsConfig) {
        return Set.of(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG).stream()
                .collect(Collectors.toMap(
                        name -> "streams." + name,
                        name -> NumberUtils.toLong(
                                String.valueOf(streamsConfig.get(name)).strip())));
    }

    private boolean hasProducersTimes(Topic input) {
        try {
            ConfigEntry type = describe(resourceOf(input)).get(TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG);
            return type != null && !BROKER_TIME.equals(type.value());
        } catch (KappaException e) {
            // A principal that may not see a topic's settings can still do its work.
            return false;
        }
    }

    /** Returns the cause and the remedy if the cluster refuses. */
    private Optional<String> setUnlessChosen(
            ConfigResource resource, Map<String, Long> wanted, BiPredicate<Long, Long> isBetterThan) {
        try {
            Config found = describe(resource);
            List<AlterConfigOp> changes = new ArrayList<>();
            wanted.forEach((name, value) -> {
                ConfigEntry entry = found.get(name);
                if (entry == null
                        || (!CHOSEN.contains(entry.source())
                                && isBetterThan.test(value, NumberUtils.toLong(entry.value())))) {
                    changes.add(new AlterConfigOp(new ConfigEntry(name, value.toString()), AlterConfigOp.OpType.SET));
                }
            });
            if (!changes.isEmpty()) {
                KafkaFailures.explaining(
                        cluster,
                        () -> admin.incrementalAlterConfigs(Map.of(resource, changes))
                                .all()
                                .thenApply(done -> changes)
                                .get());
            }
            return Optional.empty();
        } catch (KappaException e) {
            return Optional.of("kappa could not set " + new TreeMap<>(wanted) + " on " + resource.name() + ": "
                    + KafkaFailures.rootCause(e) + ". Ask the cluster's operator to.");
        }
    }

    private Config describe(ConfigResource resource) {
        return KafkaFailures.explaining(
                cluster,
                () -> admin.describeConfigs(List.of(resource))
                        .all()
                        .get()
                        .values()
                        .iterator()
                        .next());
    }

    private ConfigResource resourceOf(Topic topic) {
        return new ConfigResource(ConfigResource.Type.TOPIC, cluster.topic(topic));
    }
}
