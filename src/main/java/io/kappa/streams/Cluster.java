package io.kappa.streams;

import io.kappa.config.OutputFormat;
import io.kappa.streams.codec.Framing;
import io.kappa.streams.codec.RecordCodec;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.jspecify.annotations.Nullable;

/**
 * One set of kappa's topics on a Kafka cluster, and the way to reach it.
 *
 * @param kafkaSettings the user's client settings. As in Kafka Streams, a name that starts with {@code admin.},
 *     {@code producer.} or {@code consumer.} is for that kind of client alone.
 */
public record Cluster(
        String bootstrap,
        String prefix,
        Map<String, String> kafkaSettings,
        Framing framing,
        OutputFormat outputFormat) {
    public Cluster(String bootstrap, String prefix, Map<String, String> kafkaSettings, Framing framing) {
        this(bootstrap, prefix, kafkaSettings, framing, OutputFormat.AVRO);
    }

    public String topic(Topic topic) {
        return topic.under(prefix);
    }

    /** The consumer group of the pipeline's workers, which also starts its changelogs' names. */
    public String applicationId() {
        return prefix + ".pipeline";
    }

    public RecordCodec codec() {
        return new RecordCodec(prefix, framing, outputFormat);
    }

    Admin admin() {
        return Admin.create(settingsFor(
                "admin.",
                Map.of(
                        CommonClientConfigs.DEFAULT_API_TIMEOUT_MS_CONFIG, 15_000,
                        CommonClientConfigs.REQUEST_TIMEOUT_MS_CONFIG, 10_000)));
    }

    Producer<String, byte[]> producer() {
        Map<String, Object> settings = settingsFor("producer.", Map.of(ProducerConfig.BATCH_SIZE_CONFIG, 256 * 1024));
        return new KafkaProducer<>(settings, new StringSerializer(), new ByteArraySerializer());
    }

    /** The same cluster, for a producer that waits out an outage however long. */
    public Cluster patient() {
        Map<String, String> settings = new HashMap<>(kafkaSettings);
        settings.put("producer." + ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, Integer.toString(Integer.MAX_VALUE));
        settings.put("producer." + ProducerConfig.MAX_BLOCK_MS_CONFIG, Long.toString(Integer.MAX_VALUE));
        return new Cluster(bootstrap, prefix, settings, framing, outputFormat);
    }

    /** A reader of committed records that belongs to no group, and so cannot disturb the workers. */
    Consumer<byte[], byte[]> consumer() {
        return consumer(Map.of());
    }

    /** The same, with some settings that the user's do not override. */
    Consumer<byte[], byte[]> consumer(Map<String, Object> fixed) {
        Map<String, Object> settings = settingsFor("consumer.", Map.of(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 5_000));
        settings.putAll(fixed);
        settings.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
        return consumer(settings, null);
    }

    /** A reader of someone else's topic, which commits to the group only when it is told to. */
    Consumer<byte[], byte[]> sourceConsumer(@Nullable String group) {
        Map<String, Object> settings = settingsFor(
                "consumer.",
                Map.of(
                        ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 5_000,
                        ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest",
                        ConsumerConfig.METADATA_MAX_AGE_CONFIG, 30_000));
        settings.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
        return consumer(settings, group);
    }

    private static Consumer<byte[], byte[]> consumer(Map<String, Object> settings, @Nullable String group) {
        settings.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
        settings.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
        // The protocol "streams" is for Kafka Streams alone.
        settings.remove(ConsumerConfig.GROUP_PROTOCOL_CONFIG);
        settings.compute(ConsumerConfig.GROUP_ID_CONFIG, (name, usersOwn) -> group);
        settings.remove(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG);
        return new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    private Map<String, Object> settingsFor(String clientPrefix, Map<String, Object> defaults) {
        Map<String, Object> settings = new HashMap<>(defaults);
        settings.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, bootstrap);
        settings.putAll(kafkaSettings);
        kafkaSettings.forEach((name, value) -> {
            if (name.startsWith(clientPrefix)) {
                settings.put(name.substring(clientPrefix.length()), value);
            }
        });
        return settings;
    }

    /** Leaves out the settings, which may hold secrets. */
    @Override
    public String toString() {
        return bootstrap;
    }
}
