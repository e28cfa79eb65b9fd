package io.kappa.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.kappa.calendar.Micros;
import io.kappa.config.Settings;
import io.kappa.pipeline.engine.Engine;
import io.kappa.pipeline.state.InstrumentState;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The whole engine, driven by hand in New York time. A twin that is restored before every input must say the same. */
final class Trader {
    private final InstrumentSettings settings;
    private final List<Publication> published = new ArrayList<>();
    private final Engine engine;
    private final MapStore store;

    Trader(String... keysAndValues) {
        this(new MapStore(), keysAndValues);
    }

    private Trader(MapStore store, String... keysAndValues) {
        this.store = store;
        settings = Settings.of(keysAndValues).instrument(Desk.SYMBOL);
        engine = new Engine(Desk.SYMBOL, settings, published::add);
    }

    /** A worker that takes over this one's state under other settings. */
    Trader restartedWith(String... keysAndValues) {
        Trader next = new Trader(store, keysAndValues);
        InstrumentState.restore(Desk.SYMBOL, next.settings.calendar(), next.engine.stages(), store.head, store.parts);
        return next;
    }

    static long micros(String dayAndTime) {
        return Micros.of(Desk.at(dayAndTime));
    }

    Trader send(Incoming... inputs) {
        Stream.of(inputs).forEach(input -> sendAll(List.of(input)));
        return this;
    }

    /** Five ticks at one price, a second apart, which is enough to confirm any jump. */
    Trader ticks(String from, double spot) {
        IntStream.range(0, 5).forEach(second -> send(Ticks.of(micros(from) + second * Micros.PER_SECOND, spot)));
        return this;
    }

    /** As {@link #send}, but the twin is restored only once, which is far quicker for a whole chain. */
    Trader sendAll(List<? extends Incoming> inputs) {
        List<Publication> ofTwin = new ArrayList<>();
        Engine twin = new Engine(Desk.SYMBOL, settings, ofTwin::add);
        if (store.head != null) {
            InstrumentState.restore(Desk.SYMBOL, settings.calendar(), twin.stages(), store.head, store.parts);
        }
        int before = published.size();
        inputs.forEach(engine::accept);
        inputs.forEach(twin::accept);
        new InstrumentState(store).save(Desk.SYMBOL, twin.stages());
        assertThat(ofTwin).isEqualTo(published.subList(before, published.size()));
        return this;
    }

    <T> T last(Class<T> type) {
        List<T> all = all(type);
        return all.get(all.size() - 1);
    }

    Trader quote(String id, String time, Double bid, Double ask) {
        return send(new OptionQuote(id, micros(time), bid, ask));
    }

    <T> List<T> all(Class<T> type) {
        return published.stream().filter(type::isInstance).map(type::cast).toList();
    }

    BookEntry entry(String id) {
        return all(BookEntry.class).stream()
                .filter(entry -> entry.contractId().equals(id))
                .reduce((earlier, later) -> later)
                .orElseThrow();
    }

    /** The quantities of the signals that trade anything. */
    List<Double> trades() {
        return all(HedgeSignal.class).stream()
                .map(HedgeSignal::tradeQuantity)
                .filter(quantity -> quantity != 0)
                .toList();
    }

    List<String> rejectReasons() {
        return all(Reject.class).stream().map(Reject::reason).toList();
    }

    List<HedgeSignal.Reason> reasons() {
        return all(HedgeSignal.class).stream().map(HedgeSignal::reason).toList();
    }
}
