package io.kappa.streams.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.kappa.config.Settings;
import io.kappa.pipeline.Calibration;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.engine.Engine;
import io.kappa.pipeline.feed.DirectFeed;
import io.kappa.pipeline.feed.Tick;
import io.kappa.pipeline.state.StoredStage;
import io.kappa.streams.Cluster;
import io.kappa.streams.Topic;
import io.kappa.streams.codec.SingleObjectFraming;
import io.kappa.testing.Scenario;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.StreamsConfig;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Bundles, and the saves that they put off, change no result. */
class TickBundlerTest {
    private static final String[] SETTINGS = {"starting-sigma=30%", "conflation=45s"};
    private static final List<Tick> TICKS =
            Scenario.ticks("A", Duration.ofSeconds(5), 1).subList(0, 600);
    private static final List<Topic> COMPARED = List.of(Topic.CALIBRATIONS, Topic.PRICES, Topic.HEDGES);

    /** Counts its engines' saves, and fails every one of an engine whose spot is poisoned. */
    private static final class WatchedEngines implements EngineMaker {
        double poisonedSpot = Double.NaN;
        int saves;

        @Override
        public Engine make(String symbol, InstrumentSettings settings, Consumer<Publication> outputs) {
            return new Engine(symbol, settings, outputs);
        }

        @Override
        public List<StoredStage> stagesOf(Engine engine) {
            StoredStage watcher = new StoredStage() {
                @Override
                public Format format() {
                    return new Format(100, "watcher", 1);
                }

                @Override
                public void saveHead(ByteBuffer out) {
                    saves++;
                    if (engine.snapshot()
                            .filter(market -> market.spot() == poisonedSpot)
                            .isPresent()) {
                        throw new ArithmeticException("made to fail");
                    }
                }
            };
            return Stream.concat(engine.stages().stream(), Stream.of(watcher)).toList();
        }
    }

    private static Ticks single(Tick tick) {
        return Ticks.of(tick.timeMicros(), tick.price());
    }

    private static void append(Driver kappa, Tick tick) {
        kappa.append(Topic.TICKS, 0, Long.MAX_VALUE / 2_000, "A", kappa.codec.encode("A", single(tick)));
    }

    private static void assertIsTheDirectOutputOf(List<Tick> ticks, Driver kappa) {
        List<Publication> expected = new ArrayList<>();
        DirectFeed direct = new DirectFeed(Settings.of(SETTINGS)::instrument, expected::add);
        Scenario.contracts("A").forEach(change -> direct.send("A", change));
        ticks.forEach(tick -> direct.send("A", single(tick)));
        for (Topic topic : COMPARED) {
            assertThat(kappa.read(topic))
                    .isNotEmpty()
                    .isEqualTo(expected.stream()
                            .filter(output -> Topic.of(output) == topic)
                            .toList());
        }
    }

    @Test
    void bundlesOfAnySizeAcrossRestartsGiveTheDirectOutputWithFewSaves() {
        SplittableRandom random = new SplittableRandom(1);
        WatchedEngines engines = new WatchedEngines();
        try (Driver kappa = new Driver(1, Driver.ROOMY, engines, SETTINGS)) {
            Scenario.contracts("A").forEach(kappa::send);
            for (Tick tick : TICKS) {
                append(kappa, tick);
                if (random.nextInt(25) == 0) {
                    kappa.deliverAsBundle();
                    kappa.restart();
                }
            }
            kappa.deliverAsBundle();

            assertIsTheDirectOutputOf(TICKS, kappa);
            assertThat(engines.saves).isLessThan(TICKS.size() / 3);
        }
    }

    /** The fault shows at the end of the bundle, when the other ticks in it have not been saved either. */
    @ParameterizedTest
    @ValueSource(ints = {301, 302, 306, 312})
    void aFailedSaveCostsOnlyTheRecordAtFault(int faulty) {
        WatchedEngines engines = new WatchedEngines();
        engines.poisonedSpot = TICKS.get(faulty).price();
        try (Driver kappa = new Driver(1, Driver.ROOMY, engines, SETTINGS)) {
            TICKS.subList(0, faulty + 1).forEach(tick -> append(kappa, tick));
            kappa.deliverAsBundle();
            TICKS.subList(faulty + 1, 330).forEach(tick -> append(kappa, tick));
            kappa.deliverAsBundle();

            assertOnlyThisIsLeftOut(TICKS.get(faulty), TICKS.subList(0, 330), kappa);
        }
    }

    @Test
    void aFailedTickDoesNotCostTheUnsavedOnesBeforeIt() {
        // With its calibration, the first tick of a minute is the first to have an output since the last minute's.
        Tick faulty = TICKS.get(12 * 25 + 1);
        int[] failures = {0};
        EngineMaker engines = (symbol, settings, outputs) -> new Engine(symbol, settings, output -> {
            if (output instanceof Calibration fit && fit.ticksAccepted() == 12 * 25 + 1 && failures[0]++ < 2) {
                throw new ArithmeticException("made to fail in the bundle, and again alone");
            }
            outputs.accept(output);
        });
        try (Driver kappa = new Driver(1, Driver.ROOMY, engines, SETTINGS)) {
            TICKS.forEach(tick -> append(kappa, tick));
            kappa.deliverAsBundle();

            assertOnlyThisIsLeftOut(faulty, TICKS, kappa);
        }
    }

    private static void assertOnlyThisIsLeftOut(Tick faulty, List<Tick> sent, Driver kappa) {
        List<Publication> expected = new ArrayList<>();
        DirectFeed direct = new DirectFeed(Settings.of(SETTINGS)::instrument, expected::add);
        sent.stream().filter(tick -> !tick.equals(faulty)).forEach(tick -> direct.send("A", single(tick)));

        assertThat(kappa.rejects())
                .extracting(Reject::reason, Reject::offset)
                .containsExactly(tuple("INSTRUMENT_FAILED", (long) sent.indexOf(faulty)));
        assertThat(kappa.read(Topic.CALIBRATIONS))
                .isEqualTo(
                        expected.stream().filter(Calibration.class::isInstance).toList());
    }

    @Test
    void onlyTicksAreBundledAndOnlyWhileTheirPartitionKeepsUp() {
        PartitionProgress behind = new PartitionProgress();
        behind.setBacklog(1);
        Map<String, Object> config = new HashMap<>(Map.of(
                "application.id", "t", "bootstrap.servers", "127.0.0.1:1", "consumer.interceptor.classes", "Own"));
        TickBundler.install(config, new Cluster("", "t", Map.of(), new SingleObjectFraming()), Map.of(1, behind));
        Map<String, Object> ofConsumer = new StreamsConfig(config).getMainConsumerConfigs("group", "client", 1);
        List<TopicPartition> partitions = List.of(
                new TopicPartition("t.ticks", 0),
                new TopicPartition("t.ticks", 1),
                new TopicPartition("t.contracts", 0));
        Map<TopicPartition, List<ConsumerRecord<byte[], byte[]>>> polled = new HashMap<>();
        partitions.forEach(partition -> polled.put(
                partition,
                LongStream.range(10, 15)
                        .mapToObj(offset -> new ConsumerRecord<>(
                                partition.topic(), partition.partition(), offset, new byte[1], new byte[100_000]))
                        .toList()));
        Map<TopicPartition, OffsetAndMetadata> next = Map.of(partitions.get(0), new OffsetAndMetadata(16));

        try (TickBundler bundler = new TickBundler()) {
            bundler.configure(ofConsumer);
            ConsumerRecords<byte[], byte[]> handed = bundler.onConsume(new ConsumerRecords<>(polled, next));

            assertThat(ofConsumer).containsEntry("interceptor.classes", "Own," + TickBundler.class.getName());
            assertThat(handed.records(partitions.get(0)))
                    .extracting(
                            ConsumerRecord::offset,
                            bundle -> TickBundler.recordsIn(bundle.headers()).size())
                    .containsExactly(tuple(10L, 3), tuple(13L, 2));
            assertThat(handed.records(partitions.get(1))).isEqualTo(polled.get(partitions.get(1)));
            assertThat(handed.records(partitions.get(2))).isEqualTo(polled.get(partitions.get(2)));
            assertThat(handed.nextOffsets()).isEqualTo(next);
        }
    }
}
