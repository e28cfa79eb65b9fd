package io.kappa.streams.topology;

import io.kappa.config.Settings;
import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.Ticks;
import io.kappa.streams.Cluster;
import io.kappa.streams.Topic;
import io.kappa.streams.codec.RecordCodec;
import io.kappa.streams.codec.SingleObjectFraming;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyTestDriver;

/** The topology on a {@link TopologyTestDriver}, which plays partition 0. */
final class Driver implements AutoCloseable {
    static final Limits ROOMY = new Limits(1_000, 1_000, 1 << 20, 200_000, Duration.ofDays(30), Duration.ofDays(1));

    final RecordCodec codec = new RecordCodec("t", new SingleObjectFraming());
    final Topology topology;
    final TopologyTestDriver driver;

    Driver(int partitions, Limits limits, String... settings) {
        TopologySettings live = new TopologySettings(Settings.of(settings)::instrument, limits, true);
        topology = KappaTopology.build(
                new Cluster("", "t", Map.of(), new SingleObjectFraming()),
                InputTopics.of(partitions),
                live,
                PipelineObserver.NONE,
                new HashMap<>());
        Properties config = new Properties();
        config.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
        driver = new TopologyTestDriver(topology, config, Instant.parse("2026-03-02T15:00:00Z"));
    }

    void send(Topic topic, String key, byte[] value) {
        driver.createInputTopic(topic.under("t"), new StringSerializer(), new ByteArraySerializer())
                .pipeInput(key, value);
    }

    void sendJson(Topic topic, String key, String singleQuoted) {
        send(topic, key, singleQuoted.replace('\'', '"').getBytes(StandardCharsets.UTF_8));
    }

    void send(String symbol, Ticks ticks) {
        send(Topic.TICKS, symbol, codec.encode(symbol, ticks));
    }

    void send(ContractChange change) {
        send(Topic.CONTRACTS, change.underlying(), codec.encode(change));
    }

    /** What has come out since the last call. */
    List<Publication> read(Topic topic) {
        return driver
                .createOutputTopic(topic.under("t"), new StringDeserializer(), new ByteArrayDeserializer())
                .readValuesToList()
                .stream()
                .filter(Objects::nonNull)
                .map(value -> codec.decodeOutput(topic, value))
                .toList();
    }

    List<Reject> rejects() {
        return read(Topic.REJECTS).stream().map(Reject.class::cast).toList();
    }

    @Override
    public void close() {
        driver.close();
    }
}
