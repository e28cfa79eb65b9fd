package io.kappa.streams.topology;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.kappa.KappaException;
import io.kappa.calendar.Micros;
import io.kappa.config.Settings;
import io.kappa.model.OptionType;
import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.Clock;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.HedgeSignal;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.OptionPrice;
import io.kappa.pipeline.Orders;
import io.kappa.pipeline.Portfolio;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.engine.Engine;
import io.kappa.pipeline.feed.DirectFeed;
import io.kappa.pipeline.feed.Tick;
import io.kappa.pipeline.state.StoredStage;
import io.kappa.streams.Topic;
import io.kappa.streams.codec.SymbolInput;
import io.kappa.testing.Scenario;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Symbol A fails on demand, and B never does. */
class FailureContainmentTest {
    private static final String[] SETTINGS = {"starting-sigma=30%", "hedge-threshold=0.001"};
    private static final long TEN = Micros.of(Instant.parse("2026-03-02T15:00:00Z"));
    private static final long SECOND = 1_000_000;

    private enum Fault {
        AFTER_A_SIGNAL,
        STACK_OVERFLOW,
        IN_ENCODING,
        /** After the other stages have written their parts. */
        IN_SAVING
    }

    private final FaultyEngines engines = new FaultyEngines();

    @AutoClose
    private final Driver kappa = new Driver(1, Driver.ROOMY, engines, SETTINGS);

    /** Each fault strikes once, unless it is set again. */
    private static final class FaultyEngines implements EngineMaker, StoredStage {
        private final Map<Engine, String> symbols = new HashMap<>();
        Fault fault;
        int savesBeforeFault;
        RuntimeException onEveryPrice;
        RuntimeException onEveryOutput;
        RuntimeException onRestore;

        private boolean strikes(Fault kind) {
            boolean strikes = fault == kind;
            fault = strikes ? null : fault;
            return strikes;
        }

        @Override
        public Engine make(String symbol, InstrumentSettings settings, Consumer<Publication> outputs) {
            Engine engine =
                    new Engine(symbol, settings, symbol.equals("A") ? output -> pass(output, outputs) : outputs);
            symbols.put(engine, symbol);
            return engine;
        }

        private void pass(Publication output, Consumer<Publication> outputs) {
            outputs.accept(output);
            if (onEveryOutput != null) {
                throw onEveryOutput;
            } else if (output instanceof OptionPrice && onEveryPrice != null) {
                throw onEveryPrice;
            } else if (output instanceof HedgeSignal && strikes(Fault.AFTER_A_SIGNAL)) {
                throw new ArithmeticException("made to fail");
            } else if (output instanceof HedgeSignal && strikes(Fault.STACK_OVERFLOW)) {
                throw new StackOverflowError();
            } else if (output instanceof HedgeSignal && strikes(Fault.IN_ENCODING)) {
                outputs.accept(Reject.of(null, null, null));
            }
        }

        @Override
        public List<StoredStage> stagesOf(Engine engine) {
            return symbols.get(engine).equals("A")
                    ? Stream.concat(engine.stages().stream(), Stream.of(this)).toList()
                    : engine.stages();
        }

        @Override
        public Format format() {
            return new Format(100, "faulty", 1);
        }

        @Override
        public void saveHead(ByteBuffer out) {
            if (fault == Fault.IN_SAVING && savesBeforeFault-- <= 0 && strikes(Fault.IN_SAVING)) {
                out.put(new byte[MAX_BYTES]);
            }
        }

        @Override
        public void restoreHead(int version, ByteBuffer in) {
            if (onRestore != null) {
                throw onRestore;
            }
        }
    }

    private static Contract sold(String symbol, String expiry) {
        return new Contract("C", symbol, OptionType.CALL, 100, Instant.parse(expiry), 0, 0, -10, null, null, null);
    }

    private void openBothHedges() {
        for (String symbol : List.of("A", "B")) {
            kappa.send(sold(symbol, "2026-03-06T21:00:00Z"));
            kappa.send(symbol, Ticks.wrap(new long[] {TEN, TEN + SECOND, TEN + 2 * SECOND}, new double[] {100, 100, 100
            }));
        }
        Topic.OUTPUTS.forEach(kappa::read);
    }

    private static List<Ticks> batchesOfA() {
        List<Ticks> batches = new ArrayList<>();
        List<Tick> ticks = Scenario.ticks("A", Duration.ofSeconds(30), 3);
        for (int start = 0; start + 20 <= ticks.size(); start += 20) {
            var some = ticks.subList(start, start + 20);
            batches.add(Ticks.wrap(
                    some.stream().mapToLong(Tick::timeMicros).toArray(),
                    some.stream().mapToDouble(Tick::price).toArray()));
        }
        return batches;
    }

    @ParameterizedTest
    @EnumSource
    void aFailedRecordIsAsIfItHadNeverBeenSent(Fault fault) {
        Contract contract = sold("A", "2026-03-20T20:00:00Z");
        List<Ticks> batches = batchesOfA().subList(0, 12);
        int failing = 6;
        List<Publication> expected = new ArrayList<>();
        DirectFeed direct = new DirectFeed(Settings.of(SETTINGS)::instrument, expected::add);
        direct.send("A", contract);
        kappa.send(contract);

        for (int batch = 0; batch < batches.size(); batch++) {
            if (batch == failing) {
                engines.fault = fault;
            } else {
                direct.send("A", batches.get(batch));
            }
            kappa.send("A", batches.get(batch));
        }

        assertThat(kappa.rejects())
                .extracting(Reject::reason, Reject::symbol, Reject::source, Reject::offset)
                .containsExactly(tuple("INSTRUMENT_FAILED", "A", "t.ticks", (long) failing));
        assertThat(kappa.failures).isOne();
        for (Topic topic : List.of(Topic.CALIBRATIONS, Topic.PRICES, Topic.HEDGES)) {
            assertThat(kappa.read(topic))
                    .hasSizeGreaterThan(5)
                    .isEqualTo(expected.stream()
                            .filter(output -> Topic.of(output) == topic)
                            .toList());
        }
        List<Boolean> stale = kappa.read(Topic.BOOK).stream()
                .map(entry -> ((BookEntry) entry).stale())
                .toList();
        assertThat(stale).contains(true).endsWith(false);
    }

    @Test
    void aContractThatCannotBeSavedLeavesNoTraceAndOpensNoHedge() {
        openBothHedges();
        engines.fault = Fault.IN_SAVING;

        kappa.send(new Contract(
                "new", "A", OptionType.PUT, 100, Instant.parse("2026-03-06T21:00:00Z"), 0, 0, 5, null, null, null));

        assertThat(kappa.rejects()).extracting(Reject::source).containsExactly("t.contracts");
        assertThat(kappa.read(Topic.HEDGES)).isEmpty();
        assertThat(kappa.read(Topic.BOOK))
                .extracting(entry -> ((BookEntry) entry).key(), entry -> ((BookEntry) entry).stale())
                .containsExactly(tuple("A/C", true));
        assertThat(kappa.storedKeys(InstrumentStores.PARTS))
                .anyMatch(key -> key.endsWith("C"))
                .noneMatch(key -> key.endsWith("new"));
    }

    @Test
    void aSymbolThatFailsAtItsFirstRecordIsNotStored() {
        engines.fault = Fault.IN_SAVING;

        kappa.send("A", Ticks.of(TEN, 100));

        assertThat(kappa.failures).isOne();
        assertThat(kappa.storedKeys(InstrumentStores.HEADS)).isEmpty();
        assertThat(kappa.storedKeys(InstrumentStores.PARTS)).noneMatch(key -> key.startsWith("A"));
    }

    @Test
    void aFailureByTheWallClockIsToldOnceAndTheOthersGoOn() {
        openBothHedges();
        kappa.send("A", Ticks.of(TEN + 2 * SECOND + 1, 100.01));
        kappa.send("B", Ticks.of(TEN + 2 * SECOND + 1, 100.01));
        engines.onEveryPrice = new ArithmeticException("made to fail");

        kappa.passChecks(60);

        assertThat(kappa.rejects())
                .singleElement()
                .extracting(Reject::detail)
                .asString()
                .contains("made to fail");
        assertThat(kappa.read(Topic.PRICES))
                .extracting(price -> ((OptionPrice) price).underlying())
                .containsExactly("B");
        assertThat(kappa.read(Topic.BOOK))
                .filteredOn(entry -> ((BookEntry) entry).stale())
                .extracting(entry -> ((BookEntry) entry).key())
                .containsExactly("A/C");
    }

    @Test
    void ordersAreWithdrawnForAnEngineThatCannotDoSoAndComeBackWithIt() {
        try (Driver desk =
                new Driver(1, Driver.ROOMY, engines, "starting-sigma=30%", "hedging=book", "order-fills=reported")) {
            desk.send(sold("A", "2026-03-20T20:00:00Z").withMultiplier(100));
            desk.send("A", Ticks.confirmed(TEN, 100));
            assertThat(desk.read(Topic.ORDERS))
                    .last()
                    .matches(orders -> !((Orders) orders).legs().isEmpty());
            engines.onEveryOutput = new ArithmeticException("made to fail");

            desk.send("A", Ticks.confirmed(TEN + SECOND, 100));
            desk.send("A", Ticks.confirmed(TEN + 2 * SECOND, 100));

            assertThat(desk.read(Topic.ORDERS))
                    .singleElement()
                    .matches(orders -> ((Orders) orders).legs().isEmpty());
            assertThat(desk.read(Topic.PORTFOLIOS)).last().matches(held -> ((Portfolio) held).stale());
            engines.onEveryOutput = null;

            desk.send("A", Ticks.confirmed(TEN + 3 * SECOND, 100));

            assertThat(desk.read(Topic.ORDERS))
                    .last()
                    .matches(orders -> !((Orders) orders).legs().isEmpty());
        }
    }

    @Test
    void anIdleSymbolThatFailsToSettleStaysInTheState() {
        openBothHedges();
        kappa.driver.advanceWallClockTime(Duration.ofDays(1));
        engines.onEveryPrice = new ArithmeticException("made to fail");

        kappa.driver.advanceWallClockTime(Duration.ofDays(31));

        assertThat(kappa.failures).isOne();
        assertThat(kappa.storedKeys(InstrumentStores.HEADS)).containsExactly("A");
    }

    @Test
    void aHistoryThatFailsAtItsEndLeavesTheLiveSymbolAsItWas() {
        openBothHedges();
        List<Ticks> history = batchesOfA();
        history.forEach(batch -> kappa.send(Topic.TICKS, "A", kappa.codec.encode(new SymbolInput("A", batch, 1L))));
        List<String> stored = kappa.storedKeys(InstrumentStores.PARTS);
        engines.fault = Fault.IN_SAVING;
        engines.savesBeforeFault = 2;

        Clock end = new Clock(history.get(history.size() - 1).timeMicros(19));
        kappa.send(Topic.TICKS, "A", kappa.codec.encode(new SymbolInput("A", end, 1L)));
        kappa.send("A", Ticks.of(TEN + 3 * SECOND, 100));

        assertThat(kappa.rejects())
                .singleElement()
                .extracting(Reject::detail)
                .asString()
                .startsWith("The history of A");
        assertThat(kappa.storedKeys(InstrumentStores.PARTS)).isEqualTo(stored);
        assertThat(kappa.read(Topic.PRICES))
                .singleElement()
                .satisfies(
                        price -> assertThat(((OptionPrice) price).provisional()).isTrue());
    }

    @Test
    void kafkasFailuresAndKappasRefusalsAreNotContained() {
        for (RuntimeException failure : List.of(new KafkaException("fenced"), new KappaException("refused"))) {
            engines.onEveryPrice = failure;
            try (Driver failing = new Driver(1, Driver.ROOMY, engines, SETTINGS)) {
                failing.send(sold("A", "2026-03-20T20:00:00Z"));

                assertThatThrownBy(() -> failing.send("A", batchesOfA().get(0))).hasRootCause(failure);
            }
        }
    }

    @Test
    void aStateThatDoesNotOpenIsSetAsideAndKept() {
        openBothHedges();
        engines.onRestore = new IndexOutOfBoundsException("made to fail");

        kappa.restart();
        kappa.send("A", Ticks.of(TEN + 3 * SECOND, 100));
        kappa.send("B", Ticks.of(TEN + 3 * SECOND, 100));

        assertThat(kappa.rejects())
                .extracting(Reject::symbol, Reject::source)
                .containsExactly(tuple("A", null), tuple("A", "t.ticks"));
        assertThat(kappa.read(Topic.PRICES))
                .extracting(price -> ((OptionPrice) price).underlying())
                .containsExactly("B");

        engines.onRestore = null;
        kappa.restart();
        kappa.send("A", Ticks.of(TEN + 4 * SECOND, 100));

        assertThat(kappa.read(Topic.PRICES)).hasSize(1);
        assertThat(kappa.read(Topic.HEDGES)).isEmpty();
    }
}
