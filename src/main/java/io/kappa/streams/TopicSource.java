package io.kappa.streams;

import io.kappa.KappaException;
import io.kappa.calendar.Micros;
import io.kappa.config.Key;
import io.kappa.config.Settings;
import io.kappa.connect.Intake;
import io.kappa.connect.LiveSource;
import io.kappa.connect.SourceRequest;
import io.kappa.connect.json.Frame;
import io.kappa.connect.json.FrameReader;
import io.kappa.streams.codec.SingleObjectFraming;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InvalidTopicException;
import org.apache.kafka.common.errors.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * A live source that reads JSON from someone else's topic. It keeps its place in a consumer group's offsets, which move on only
 * once the pipeline's cluster has the input. It takes all partitions without joining that group, so a restart waits for no one.
 */
public final class TopicSource implements LiveSource {
    /** Starts the names of the client settings that are for the source alone. */
    private static final String OWN_SETTINGS = "source.";

    private static final Duration POLL = Duration.ofMillis(100);
    private static final Duration UPKEEP_INTERVAL = Duration.ofSeconds(1);
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    private final Cluster cluster;
    private final String topic;
    private final @Nullable String group;
    private final FrameReader reader;
    private final Map<TopicPartition, OffsetAndMetadata> delivered = new ConcurrentHashMap<>();
    private Map<TopicPartition, OffsetAndMetadata> lastCommit = Map.of();
    private boolean isAnswering = true;
    private volatile boolean isClosed;

    /**
     * @param brokers those of another cluster, which is never sent the settings and passwords of kappa's own
     * @param keepsPlace false for a pipeline that ends with the command, which must not move a lasting one's offsets
     */
    public TopicSource(
            String topic, @Nullable String brokers, Settings settings, boolean keepsPlace, FrameReader reader) {
        String prefix = settings.get(Key.PREFIX);
        String bootstrap = Objects.requireNonNullElse(brokers, settings.get(Key.BOOTSTRAP));
        boolean isOwnCluster = bootstrap.equals(settings.get(Key.BOOTSTRAP));
        // Whatever the brokers are called, since one cluster may have several names.
        if (Stream.of(Topic.TICKS, Topic.CONTRACTS, Topic.REJECTS)
                .anyMatch(own -> own.under(prefix).equals(topic))) {
            throw new KappaException(
                    "The feed itself writes to " + topic + ", so it would read its own records for ever."
                            + " Name the vendor's topic, or send to another --prefix.");
        }
        Map<String, String> client = new HashMap<>(isOwnCluster ? settings.kafka() : Map.of());
        // These two are meant for the workers.
        client.keySet().removeIf(name -> name.matches("(consumer\\.)?(group\\.id|auto\\.offset\\.reset)"));
        settings.kafka().forEach((name, value) -> {
            if (name.startsWith(OWN_SETTINGS)) {
                client.put("consumer." + name.substring(OWN_SETTINGS.length()), value);
            }
        });
        this.cluster = new Cluster(bootstrap, prefix, client, new SingleObjectFraming());
        this.topic = topic;
        this.group = keepsPlace ? client.getOrDefault("consumer.group.id", prefix + ".feed." + topic) : null;
        this.reader = reader;
    }

    @Override
    public void read(Intake intake) throws IOException {
        Consumer<byte[], byte[]> consumer = KafkaFailures.explaining(cluster, () -> cluster.sourceConsumer(group));
        try {
            start(consumer, intake);
            follow(consumer, intake);
        } catch (InvalidTopicException e) {
            throw noSuchTopic();
        } catch (KafkaException e) {
            throw KafkaFailures.explain(cluster, e);
        } finally {
            consumer.close(CloseOptions.timeout(Duration.ZERO));
        }
    }

    private void start(Consumer<byte[], byte[]> consumer, Intake intake) throws IOException {
        try {
            assignPartitions(consumer);
            if (group != null) {
                countExpired(consumer, intake);
            }
        } catch (TimeoutException e) {
            throw new IOException("Kafka at " + cluster + " did not answer", e);
        }
        intake.setConnected(true);
    }

    private void assignPartitions(Consumer<byte[], byte[]> consumer) {
        Set<TopicPartition> partitions = consumer.partitionsFor(topic, PATIENCE).stream()
                .map(partition -> new TopicPartition(topic, partition.partition()))
                .collect(Collectors.toSet());
        if (partitions.isEmpty()) {
            throw noSuchTopic();
        }
        if (!partitions.equals(consumer.assignment())) {
            consumer.assign(partitions);
        }
    }

    private KappaException noSuchTopic() {
        return new KappaException("Kafka at " + cluster + " has no topic \"" + topic
                + "\". Check its name, or give its cluster with --url.");
    }

    /** What retention has deleted since the last run is a gap. */
    private void countExpired(Consumer<byte[], byte[]> consumer, Intake intake) {
        Map<TopicPartition, OffsetAndMetadata> places = consumer.committed(consumer.assignment(), PATIENCE);
        consumer.beginningOffsets(consumer.assignment(), PATIENCE).forEach((partition, first) -> {
            OffsetAndMetadata place = places.get(partition);
            if (place != null && place.offset() < first) {
                intake.countGap(first - place.offset());
            }
        });
    }

    private void follow(Consumer<byte[], byte[]> consumer, Intake intake) {
        long lastUpkeepNanos = System.nanoTime();
        boolean hasHeard = false;
        while (!isClosed) {
            ConsumerRecords<byte[], byte[]> records = consumer.poll(POLL);
            records.forEach(record -> handOver(record, intake));
            if (!records.isEmpty()) {
                hasHeard = true;
                Map<TopicPartition, OffsetAndMetadata> next = records.nextOffsets();
                intake.afterDelivery(() -> delivered.putAll(next));
            }
            Duration elapsed = Duration.ofNanos(System.nanoTime() - lastUpkeepNanos);
            if (elapsed.compareTo(UPKEEP_INTERVAL) >= 0) {
                keepUp(consumer, hasHeard, intake);
                reader.watch().advance(isAnswering ? elapsed : Duration.ZERO, intake);
                lastUpkeepNanos = System.nanoTime();
                hasHeard = false;
            }
        }
        intake.afterDelivery(() -> commitAtTheEnd(intake));
    }

    private void handOver(ConsumerRecord<byte[], byte[]> record, Intake intake) {
        if (record.value() == null) {
            return;
        }
        String key = record.key() == null ? null : new String(record.key(), StandardCharsets.UTF_8);
        Frame.Place place = new Frame.Place(record.partition(), record.offset(), key);
        if (record.value().length > SourceRequest.MAX_MESSAGE_BYTES) {
            reader.refuseOversized(place, intake);
        } else {
            long timeMillis = record.timestamp() < 0 ? System.currentTimeMillis() : record.timestamp();
            long timeMicros = Math.min(timeMillis, Micros.LATEST / 1000) * 1000;
            reader.read(Frame.of(record.value(), timeMicros, place), intake, other -> {});
        }
    }

    /** Commits, and takes on new partitions. The client reconnects in silence, so a quiet cluster is asked whether it is there. */
    private void keepUp(Consumer<byte[], byte[]> consumer, boolean hasHeard, Intake intake) {
        boolean wasAnswering = isAnswering;
        try {
            assignPartitions(consumer);
            if (!hasHeard) {
                consumer.endOffsets(consumer.assignment(), PATIENCE);
            }
            commit(consumer);
            isAnswering = true;
        } catch (TimeoutException e) {
            isAnswering = false;
        }
        if (isAnswering != wasAnswering) {
            intake.setConnected(isAnswering);
            intake.note(name() + ": Kafka at " + cluster
                    + (isAnswering ? " is back." : " does not answer. The feed keeps trying."));
        }
    }

    private void commit(Consumer<byte[], byte[]> consumer) {
        Map<TopicPartition, OffsetAndMetadata> offsets = Map.copyOf(delivered);
        if (group != null && !offsets.equals(lastCommit)) {
            consumer.commitSync(offsets, PATIENCE);
            lastCommit = offsets;
        }
    }

    /** The last input is delivered after the reading has ended, so this needs a client of its own. */
    private void commitAtTheEnd(Intake intake) {
        if (group == null || delivered.equals(lastCommit)) {
            return;
        }
        try (Consumer<byte[], byte[]> consumer = cluster.sourceConsumer(group)) {
            commit(consumer);
        } catch (KafkaException e) {
            intake.note(name() + ": the place could not be saved, so the next run reads the last records again: "
                    + KafkaFailures.rootCause(e) + ".");
        }
    }

    @Override
    public String name() {
        return "kafka:" + topic;
    }

    @Override
    public boolean canWait() {
        return true;
    }

    @Override
    public void close() {
        isClosed = true;
    }
}
