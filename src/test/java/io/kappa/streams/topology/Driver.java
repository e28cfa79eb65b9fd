package io.kappa.streams.topology;

import io.kappa.config.Settings;
import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.engine.Engine;
import io.kappa.streams.Cluster;
import io.kappa.streams.Topic;
import io.kappa.streams.codec.RecordCodec;
import io.kappa.streams.codec.SingleObjectFraming;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.test.TestRecord;

/** The topology on a {@link TopologyTestDriver}, which plays partition 0. */
final class Driver implements AutoCloseable {
    static final PipelineLimits ROOMY =
            new PipelineLimits(1_000, 1_000, 1 << 20, 200_000, Duration.ofDays(30), Duration.ofDays(1));

    final RecordCodec codec = new RecordCodec("t", new SingleObjectFraming());
    final MemoryLog log;
    final PartitionProgress inHand = new PartitionProgress();
    final Topology topology;
    final TopologyTestDriver driver;
    int failures;

    private final Map<Topic, Integer> delivered = new EnumMap<>(Topic.class);
    private RestartableProcessor processor;
    private long brokerMillis = Instant.now().toEpochMilli();

    Driver(int partitions, PipelineLimits limits, String... settings) {
        this(partitions, limits, Engine::new, settings);
    }

    Driver(int partitions, PipelineLimits limits, EngineMaker engines, String... settings) {
        this(partitions, limits, engines, null, settings);
    }

    /** An {@code observer} other than null replaces the one that counts {@link #failures}. */
    Driver(int partitions, PipelineLimits limits, EngineMaker engines, PipelineObserver observer, String[] settings) {
        TopologySettings live = new TopologySettings(Settings.of(settings)::instrument, limits, true);
        log = new MemoryLog(partitions);
        PipelineObserver counter = new PipelineObserver() {
            @Override
            public void onInstrumentFailed() {
                failures++;
            }
        };
        WorkerContext worker = new WorkerContext(
                new Cluster("", "t", Map.of(), new SingleObjectFraming()),
                InputTopics.of(partitions),
                log,
                new ContractWatch(log),
                live,
                engines,
                observer == null ? counter : observer,
                new HashMap<>(Map.of(0, inHand)));
        topology = KappaTopology.around(() -> processor = new RestartableProcessor(worker), "t");
        Properties config = new Properties();
        config.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
        driver = new TopologyTestDriver(topology, config, Instant.parse("2026-03-02T15:00:00Z"));
    }

    /** Puts a record on the topic, a millisecond after the last one, and hands it over. */
    void send(Topic topic, String key, byte[] value) {
        append(topic, 0, ++brokerMillis, key, value);
        deliver(topic);
    }

    /** Puts a record on the topic, where the topology has yet to be handed it. */
    void append(Topic topic, int partition, long timeMillis, String key, byte[] value, Header... headers) {
        log.of(topic, partition)
                .append(
                        timeMillis,
                        key == null ? null : key.getBytes(StandardCharsets.UTF_8),
                        value,
                        new RecordHeaders(headers));
    }

    /** Hands over the rest of partition 0. The driver numbers records itself, so markers may only come last. */
    void deliver(Topic topic) {
        deliver(topic, Integer.MAX_VALUE);
    }

    void deliver(Topic topic, int most) {
        var input = driver.createInputTopic(topic.under("t"), new ByteArraySerializer(), new ByteArraySerializer());
        List<ConsumerRecord<byte[], byte[]>> records = log.of(topic, 0).records;
        records.subList(delivered.getOrDefault(topic, 0), records.size()).stream()
                .filter(Objects::nonNull)
                .limit(most)
                .forEach(record -> {
                    delivered.merge(topic, 1, Integer::sum);
                    input.pipeInput(
                            new TestRecord<>(record.key(), record.value(), record.headers(), record.timestamp()));
                    log.of(topic, 0).committed = record.offset() + 1;
                });
    }

    /** Hands over the rest of partition 0's ticks in bundles. Only bundles may follow, as the driver's offsets fall behind. */
    void deliverAsBundle() {
        List<ConsumerRecord<byte[], byte[]>> records = log.of(Topic.TICKS, 0).records;
        var input =
                driver.createInputTopic(Topic.TICKS.under("t"), new ByteArraySerializer(), new ByteArraySerializer());
        TickBundler.bundlesOf(records.subList(delivered.getOrDefault(Topic.TICKS, 0), records.size()))
                .forEach(bundle -> input.pipeInput(new TestRecord<>(bundle)));
        delivered.put(Topic.TICKS, records.size());
        log.of(Topic.TICKS, 0).committed = records.size();
    }

    /** Counts the next record as handed over, though it is not. */
    void skip(Topic topic) {
        log.of(topic, 0).committed = delivered.merge(topic, 1, Integer::sum);
    }

    /** Throws the heap away, as a new worker or an aborted transaction does. The stores stay. */
    void restart() {
        processor.restart();
        driver.advanceWallClockTime(Duration.ofMillis(1));
    }

    List<String> storedKeys(String store) {
        List<String> keys = new ArrayList<>();
        try (KeyValueIterator<String, byte[]> all =
                driver.<String, byte[]>getKeyValueStore(store).all()) {
            all.forEachRemaining(entry -> keys.add(entry.key));
        }
        return keys;
    }

    /** Lets this many of the checks pass that run while there is work. */
    void passChecks(int checks) {
        for (int check = 0; check < checks; check++) {
            driver.advanceWallClockTime(Duration.ofMillis(50));
        }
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

    /** The keys deleted since the topic was last read. */
    List<String> deletedKeys(Topic topic) {
        return driver
                .createOutputTopic(topic.under("t"), new StringDeserializer(), new ByteArrayDeserializer())
                .readKeyValuesToList()
                .stream()
                .filter(record -> record.value == null)
                .map(record -> record.key)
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
