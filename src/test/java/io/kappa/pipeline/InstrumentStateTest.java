package io.kappa.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kappa.KappaException;
import io.kappa.calendar.Calendars;
import io.kappa.model.OptionType;
import io.kappa.pipeline.engine.Engine;
import io.kappa.pipeline.feed.Tick;
import io.kappa.pipeline.state.InstrumentState;
import io.kappa.pipeline.state.StoredStage;
import io.kappa.testing.Scenario;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class InstrumentStateTest {
    /** Conflation is longer than the ticks' spacing, so that restores also fall while a tick is held. */
    private static final InstrumentSettings SETTINGS = new InstrumentSettings(
            Calendars.named("nyse"),
            CalibrationSettings.DEFAULTS,
            new PricingSettings(Duration.ofSeconds(50), 0.01, true, null).withHedgeBasis(HedgeBasis.VELOCITY));

    private final MapStore store = new MapStore();
    private final InstrumentState state = new InstrumentState(store);

    private final List<Publication> outputs = new ArrayList<>();

    private Engine restored() {
        Engine engine = new Engine("A", SETTINGS, outputs::add);
        InstrumentState.restore("A", SETTINGS.calendar(), engine.stages(), store.head, store.parts);
        return engine;
    }

    private Engine saved(List<? extends Input> inputs) {
        Engine engine = new Engine("A", SETTINGS, outputs::add);
        state.saveCalendar("A", SETTINGS.calendar());
        state.save("A", engine.stages());
        for (Input input : inputs) {
            engine.accept(input);
            state.save("A", engine.stages());
        }
        return engine;
    }

    private static List<Input> inputs() {
        List<Input> inputs = new ArrayList<>(Scenario.contracts("A"));
        for (Tick tick : Scenario.ticks("A", Duration.ofSeconds(20), 3)) {
            inputs.add(Ticks.of(tick.timeMicros(), tick.price()));
        }
        return inputs;
    }

    @Test
    void restoringAfterEveryInputChangesNoOutput() {
        List<Publication> undisturbed = new ArrayList<>();
        Instrument steady = new Instrument("A", SETTINGS);
        inputs().forEach(input -> steady.acceptAndPublish(input, undisturbed::add));

        Engine engine = saved(List.of());
        for (Input input : inputs()) {
            engine.accept(input);
            state.save("A", engine.stages());
            engine = restored();
        }

        assertThat(undisturbed)
                .filteredOn(HedgeSignal.class::isInstance)
                .extracting(signal -> ((HedgeSignal) signal).reason().name())
                .contains("OPEN", "REBALANCE", "ADJUST", "UNWIND", "EXPIRY");
        assertThat(outputs).isEqualTo(undisturbed);
    }

    @Test
    void contractsThatHaveEndedLeaveTheState() {
        saved(inputs());

        assertThat(store.parts.keySet())
                .filteredOn(name -> name.startsWith("PRICE") || name.startsWith("HEDGE"))
                .filteredOn(name -> !name.startsWith("PRICE/spots/"))
                .containsExactly("HEDGE/long", "PRICE/basis", "PRICE/live/long");
        assertThat(store.parts.keySet())
                .filteredOn(name -> name.startsWith("PRICE/spots/"))
                .hasSizeBetween(1, 2);
    }

    @Test
    void aContractAtTheEdgeOfItsRangeIsRestored() {

        Contract extreme = Contract.of("P", "A", OptionType.PUT, 1e99, Instant.parse("2199-12-31T00:00:00Z"));
        saved(List.of(extreme));

        restored().accept(new Withdrawal("P", "A", null));

        assertThat(outputs.get(outputs.size() - 1))
                .isInstanceOfSatisfying(
                        BookEntry.class,
                        entry -> assertThat(entry)
                                .extracting(BookEntry::state, BookEntry::type, BookEntry::strike, BookEntry::expiry)
                                .containsExactly(ContractState.WITHDRAWN, OptionType.PUT, 1e99, extreme.expiry()));
    }

    @Test
    void stateFromOtherTradingHoursOrALaterReleaseIsRefused() {
        List<StoredStage> stages = saved(List.of()).stages();

        assertThatThrownBy(() -> InstrumentState.restore("A", Calendars.named("lse"), stages, store.head, store.parts))
                .isInstanceOf(KappaException.class)
                .hasMessageContaining("lse");
        store.head[2] = 99;
        assertThatThrownBy(this::restored)
                .isInstanceOf(KappaException.class)
                .hasMessageContaining("format 99 for its CLEAN");
        store.head[1] = 77;
        assertThatThrownBy(this::restored).hasMessageContaining("a stage 77");
        store.head[0] = 3;
        assertThatThrownBy(this::restored).hasMessageContaining("format 3");
    }

    @Test
    void aStageCanGrowAndANewOneAppearWithoutTouchingTheOthers() {
        state.save("A", List.of(new Numbered(1, 1, 10), new Numbered(2, 1, 20)));
        List<Numbered> later = List.of(new Numbered(3, 1, 30), new Numbered(1, 2, 0), new Numbered(2, 1, 0));

        InstrumentState.restore("A", SETTINGS.calendar(), List.copyOf(later), store.head, store.parts);

        assertThat(later).extracting(stage -> stage.number).containsExactly(30L, 10L, 20L);
    }

    /** A stage whose number is an int in version 1, and a long in version 2. */
    private static final class Numbered implements StoredStage {
        private final Format format;
        private long number;

        Numbered(int id, int version, long number) {
            this.format = new Format(id, "S" + id, version);
            this.number = number;
        }

        @Override
        public Format format() {
            return format;
        }

        @Override
        public void saveHead(ByteBuffer out) {
            if (format.version() == 1) {
                out.putInt((int) number);
            } else {
                out.putLong(number);
            }
        }

        @Override
        public void restoreHead(int version, ByteBuffer in) {
            number = version == 1 ? in.getInt() : in.getLong();
        }
    }
}
