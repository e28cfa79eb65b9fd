package io.kappa.streams.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.kappa.calendar.Micros;
import io.kappa.config.Settings;
import io.kappa.model.ExerciseStyle;
import io.kappa.model.OptionType;
import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.Calibration;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.OptionPrice;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.Surface;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.Withdrawal;
import io.kappa.pipeline.engine.Engine;
import io.kappa.pipeline.feed.DirectFeed;
import io.kappa.pipeline.feed.Tick;
import io.kappa.pipeline.feed.TickBatcher;
import io.kappa.streams.Topic;
import io.kappa.streams.codec.SymbolInput;
import io.kappa.testing.SampleSurface;
import io.kappa.testing.Scenario;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.streams.TopologyDescription;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KappaTopologyTest {
    private static final String STARTING = "starting-sigma=30%";
    private static final long TEN = Micros.of(Instant.parse("2026-03-02T15:00:00Z"));

    private static Contract call(String id, String symbol) {
        return Contract.of(id, symbol, OptionType.CALL, 100, Instant.parse("2026-12-18T21:00:00Z"));
    }

    /** Ticks at 100, a second apart, from ten o'clock. */
    private static Ticks steady(int count) {
        return Ticks.wrap(
                IntStream.range(0, count).mapToLong(i -> TEN + i * 1_000_000L).toArray(),
                IntStream.range(0, count).mapToDouble(i -> 100).toArray());
    }

    @Test
    void thereIsOneSubTopologySoTasksKeepTheirNamesAndStores() {
        try (Driver kappa = new Driver(1, Driver.ROOMY)) {
            assertThat(kappa.topology.describe().subtopologies())
                    .singleElement()
                    .satisfies(only -> assertThat(only.nodes())
                            .extracting(TopologyDescription.Node::name)
                            .contains("ticks", "contracts", "engine", "prices"));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 37, 500})
    void batchesOfAnySizeGiveTheDirectEnginesOutput(int batchSize) {
        List<Tick> ticks = Scenario.ticks("A", Duration.ofSeconds(30), 3);
        List<Publication> expected = new ArrayList<>();
        DirectFeed direct = new DirectFeed(Settings.of()::instrument, expected::add);
        Scenario.contracts("A").forEach(change -> direct.send("A", change));
        ticks.forEach(tick -> direct.send("A", Ticks.of(tick.timeMicros(), tick.price())));

        try (Driver kappa = new Driver(1, Driver.ROOMY)) {
            Scenario.contracts("A").forEach(kappa::send);
            TickBatcher batcher = new TickBatcher(symbol -> batchSize, kappa::send);
            ticks.forEach(tick -> batcher.add("A", tick.timeMicros(), tick.price()));
            batcher.flush();

            for (Topic topic : List.of(Topic.VARIANCES, Topic.CALIBRATIONS, Topic.PRICES, Topic.HEDGES)) {
                assertThat(kappa.read(topic))
                        .isNotEmpty()
                        .isEqualTo(expected.stream()
                                .filter(output -> Topic.of(output) == topic)
                                .toList());
            }
            assertThat(kappa.rejects()).isEmpty();
        }
    }

    @Test
    void badRecordsGoToTheRejectsAndTheStreamGoesOn() {
        try (Driver kappa = new Driver(1, Driver.ROOMY, STARTING)) {
            byte[] junk = {1, 2, 3};
            kappa.send(Topic.TICKS, "A", junk);
            kappa.send(Topic.TICKS, "A", null);
            kappa.send("A", Ticks.of(TEN, Double.NaN));
            kappa.send("A", Ticks.wrap(new long[] {TEN, TEN}, new double[] {-1, 100}));
            kappa.sendJson(Topic.CONTRACTS, "A", "{'id':'x','underlying':'A','type':'call','strike':0,'expiry':2e9}");
            kappa.send(call("C", "A"));
            kappa.send("A", steady(2));

            List<Reject> rejects = kappa.rejects();
            assertThat(rejects)
                    .extracting(Reject::reason, Reject::source, Reject::offset)
                    .containsExactly(
                            tuple("UNDECODABLE", "t.ticks", 0L),
                            tuple("UNDECODABLE", "t.ticks", 1L),
                            tuple("INVALID_PRICE", "t.ticks", 2L),
                            tuple("INVALID_PRICE", "t.ticks", 3L),
                            tuple("INVALID_CONTRACT", "t.contracts", 0L));
            assertThat(rejects.get(0).raw()).isEqualTo(ByteBuffer.wrap(junk));
            assertThat(rejects.get(3).raw()).isEqualTo(ByteBuffer.wrap(kappa.codec.encode("A", Ticks.of(TEN, -1))));
            assertThat(kappa.read(Topic.PRICES))
                    .extracting(price -> Micros.of(((OptionPrice) price).spotTime()))
                    .endsWith(TEN + 1_000_000);
        }
    }

    @Test
    void aTickHeldByConflationIsPricedWhenTheFeedFallsSilent() {
        try (Driver kappa = new Driver(1, Driver.ROOMY, STARTING)) {
            kappa.send(call("C", "A"));
            kappa.send("A", steady(5));
            kappa.read(Topic.PRICES);
            kappa.send("A", Ticks.of(TEN + 4_100_000, 100.01));

            kappa.driver.advanceWallClockTime(Duration.ofMillis(200));
            assertThat(kappa.read(Topic.PRICES)).isEmpty();
            kappa.driver.advanceWallClockTime(Duration.ofMillis(100));
            kappa.driver.advanceWallClockTime(Duration.ofSeconds(5));
            assertThat(kappa.read(Topic.PRICES))
                    .extracting(price -> ((OptionPrice) price).spot())
                    .containsExactly(100.01);
        }
    }

    @Test
    void withOnePartitionAnyKeyWillDo() {
        try (Driver kappa = new Driver(1, Driver.ROOMY, STARTING)) {
            kappa.send(Topic.CONTRACTS, "C", kappa.codec.encode(call("C", "A")));
            kappa.send(Topic.TICKS, null, kappa.codec.encode("A", steady(3)));

            assertThat(kappa.read(Topic.PRICES)).hasSize(3);
        }
    }

    /** AAPL belongs in partition 3 of 6, but the driver hands a record that is passed on to partition 0 again. */
    @Test
    void aWrongKeyIsRejectedAndSoIsARecordThatCannotReachItsPartition() {
        try (Driver kappa = new Driver(6, Driver.ROOMY)) {
            kappa.send(Topic.TICKS, null, kappa.codec.encode("AAPL", steady(1)));
            kappa.send(Topic.CONTRACTS, "C", kappa.codec.encode(call("C", "AAPL")));
            kappa.send("AAPL", steady(1));

            List<Reject> rejects = kappa.rejects();
            assertThat(rejects).extracting(Reject::reason).containsExactly("WRONG_KEY", "WRONG_KEY", "WRONG_PARTITION");
            assertThat(rejects.get(2).detail()).contains("belongs in partition 3", "partitioner=murmur2_random");
        }
    }

    @Test
    void recordsPastALimitAreRejectedAndOthersStillPass() {
        try (Driver kappa =
                new Driver(1, new PipelineLimits(1, 2, 300, 10, Duration.ofDays(1), Duration.ofDays(1)), STARTING)) {
            List.of("1", "2", "3", "2").forEach(id -> kappa.send(call(id, "A")));
            kappa.send("B", steady(1));
            kappa.send("A", steady(50));
            kappa.send("A", steady(6));
            kappa.send(new Withdrawal("1", "A", null));
            kappa.send(call("3", "A"));
            kappa.send("A", steady(5));

            assertThat(kappa.rejects())
                    .extracting(Reject::reason)
                    .containsExactly("TOO_MANY_CONTRACTS", "TOO_MANY_SYMBOLS", "RECORD_TOO_LARGE", "BATCH_TOO_LARGE");
            assertThat(kappa.read(Topic.PRICES)).hasSize(10);
        }
    }

    @Test
    void anIdleSymbolLeavesTheStateUnlessAContractOnItStillRuns() {
        try (Driver kappa = new Driver(1, Driver.ROOMY)) {
            kappa.send(call("C", "HELD"));
            kappa.send(Contract.of("old", "IDLE", OptionType.CALL, 90, Instant.parse("2026-03-06T21:00:00Z")));
            kappa.send("IDLE", steady(200));
            kappa.driver.advanceWallClockTime(Duration.ofDays(29));
            assertThat(storedSymbols(kappa, InstrumentStores.HEADS)).containsOnly("HELD", "IDLE");

            kappa.driver.advanceWallClockTime(Duration.ofDays(2));

            assertThat(storedSymbols(kappa, InstrumentStores.HEADS)).containsOnly("HELD");
            assertThat(storedSymbols(kappa, InstrumentStores.PARTS)).containsOnly("HELD", InstrumentStores.PARTITION);
            assertThat(kappa.read(Topic.PRICES))
                    .extracting(payoff -> ((OptionPrice) payoff).price())
                    .containsExactly(10.0);
            for (Topic topic : Topic.LATEST_BY_SYMBOL) {
                assertThat(kappa.deletedKeys(topic)).containsExactly("IDLE");
            }
        }
    }

    @Test
    void aFillStartsAnUnknownSymbolAndKeepsItFromLeavingWhenIdle() {
        try (Driver kappa = new Driver(1, Driver.ROOMY)) {
            kappa.sendJson(
                    Topic.TICKS,
                    "A",
                    "{'symbol':'A','time':1772463600,'tradeFill':{'id':'E','quantity':7,'price':100}}");
            kappa.driver.advanceWallClockTime(Duration.ofDays(1));
            kappa.driver.advanceWallClockTime(Duration.ofDays(31));
            kappa.send("A", steady(200));

            assertThat(kappa.read(Topic.PORTFOLIOS))
                    .isNotEmpty()
                    .extracting("shares")
                    .containsOnly(7.0);
        }
    }

    @Test
    void aFillOfAnUnknownContractIsRejectedWithItsOrigin() {
        try (Driver kappa = new Driver(1, Driver.ROOMY)) {
            kappa.sendJson(
                    Topic.TICKS,
                    "A",
                    "{'symbol':'A','time':1772463600,'tradeFill':{'id':'E','contractId':'X','quantity':7,'price':1}}");

            assertThat(kappa.rejects())
                    .singleElement()
                    .extracting("reason", "source", "offset")
                    .containsExactly("UNKNOWN_CONTRACT", "t.ticks", 0L);
        }
    }

    @Test
    void anInstrumentsOutputIsTheSameAloneInterleavedOrAfterAnothersWholeDay() {
        List<Tick> own = Scenario.ticks("A", Duration.ofMinutes(1), 1);
        List<Tick> after = new ArrayList<>(Scenario.ticks("B", Duration.ofMinutes(1), 2));
        after.addAll(own);
        List<Tick> interleaved = after.stream()
                .sorted(Comparator.comparingLong(Tick::timeMicros))
                .toList();

        List<Publication> alone = outputOfA(own);

        assertThat(alone).anyMatch(OptionPrice.class::isInstance);
        assertThat(outputOfA(interleaved)).isEqualTo(alone);
        assertThat(outputOfA(after)).isEqualTo(alone);
    }

    private static List<Publication> outputOfA(List<Tick> ticks) {
        try (Driver kappa = new Driver(1, Driver.ROOMY)) {
            Scenario.contracts("A").forEach(kappa::send);
            ticks.forEach(tick -> kappa.send(tick.symbol(), Ticks.of(tick.timeMicros(), tick.price())));
            return Stream.of(Topic.CALIBRATIONS, Topic.PRICES, Topic.HEDGES)
                    .flatMap(topic -> kappa.read(topic).stream())
                    .filter(output ->
                            !(output instanceof Calibration fit && fit.symbol().equals("B")))
                    .toList();
        }
    }

    private static List<String> storedSymbols(Driver kappa, String store) {
        return kappa.storedKeys(store).stream()
                .map(key -> key.replaceFirst("\t.*", ""))
                .toList();
    }

    @Test
    void newTermsActionsAndQuotesComeAsJsonOrAvroAndAStrangersQuoteLeavesNoState() {
        try (Driver kappa = new Driver(1, Driver.ROOMY, STARTING)) {
            kappa.sendJson(
                    Topic.CONTRACTS,
                    "A",
                    "{'id':'J','underlying':'A','type':'call','strike':100,'expiry':'2026-12-18T21:00:00Z','style':'American','multiplier':100,'sigma':0.2}");
            kappa.send(call("V", "A")
                    .withStyle(ExerciseStyle.AMERICAN)
                    .withMultiplier(100)
                    .withSigma(0.2));
            kappa.sendJson(
                    Topic.CONTRACTS,
                    "A",
                    "{'id':'X','underlying':'A','type':'call','strike':100,'expiry':2e9,'style':'asian'}");
            kappa.sendJson(
                    Topic.TICKS,
                    "A",
                    "{'symbol':'A','time':2e9,'instrumentAction':{'type':'DIVIDEND','at':'2026-12-17T14:30:00Z','value':1}}");
            kappa.send(
                    Topic.TICKS,
                    "A",
                    kappa.codec.encode(new SymbolInput(
                            "A", new InstrumentAction(InstrumentAction.Type.DIVIDEND, TEN + 86_400_000_000L, 1))));
            kappa.sendJson(
                    Topic.TICKS,
                    "A",
                    "{'symbol':'A','time':2e9,'instrumentAction':{'type':'SPLIT','at':2e9,'value':0}}");
            kappa.sendJson(
                    Topic.TICKS,
                    "A",
                    "{'symbol':'A','time':'2026-03-02T15:00:00Z','optionQuote':{'contractId':'J','bid':6,'ask':7}}");
            kappa.send(Topic.TICKS, "A", kappa.codec.encode(new SymbolInput("A", new OptionQuote("V", TEN, 6.0, 7.0))));
            kappa.send(
                    Topic.TICKS, "B", kappa.codec.encode(new SymbolInput("B", new OptionQuote("V", TEN, 6.0, null))));
            kappa.send("A", steady(2));

            List<Publication> book = kappa.read(Topic.BOOK);
            BookEntry last = (BookEntry) book.get(book.size() - 1);
            assertThat(book.get(book.size() - 2))
                    .usingRecursiveComparison()
                    .ignoringFields("contractId")
                    .isEqualTo(last);
            // A call at the money is worth 7.15 here, and each dividend takes nearly half its amount, unless it is
            // exercised first.
            assertThat(last.price()).isBetween(6.5, 6.8);
            assertThat(last.earlyExercisePremium()).isBetween(0.3, 0.5);
            assertThat(last.edge()).isZero();
            assertThat(kappa.rejects()).extracting(Reject::reason).containsExactly("INVALID_CONTRACT", "UNDECODABLE");
            assertThat(storedSymbols(kappa, InstrumentStores.HEADS)).containsOnly("A");
        }
    }

    @Test
    void aSurfaceThatKafkaWouldRefuseBecomesARejectAndTheRestGoesOn() {
        Surface small = SampleSurface.of("A", Instant.EPOCH);
        Surface huge = new Surface("A", Instant.EPOCH, 100, false, List.of("x".repeat(1 << 20)), small.expiries());
        EngineMaker engines = (symbol, settings, outputs) ->
                new Engine(symbol, settings, output -> List.of(huge, small).forEach(outputs));
        try (Driver kappa = new Driver(1, Driver.ROOMY, engines)) {
            kappa.send(call("C", "A"));

            assertThat(kappa.read(Topic.SURFACES)).containsOnly(small);
            assertThat(kappa.rejects()).extracting(Reject::reason).containsOnly("RECORD_TOO_LARGE");
        }
    }
}
