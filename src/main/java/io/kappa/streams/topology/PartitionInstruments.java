package io.kappa.streams.topology;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.Calibration;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.engine.Engine;
import io.kappa.pipeline.engine.TickTotals;
import io.kappa.pipeline.fields.RejectReason;
import io.kappa.pipeline.state.InstrumentState;
import io.kappa.pipeline.state.StoredStage;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One partition's instruments: worked on in the heap, and saved after each step of that work. */
final class PartitionInstruments {
    private static final String LAST_INPUT_PART = "heard";
    private static final byte LAST_INPUT_VERSION = 1;
    private static final String FIT_PART = "fit";

    /** After a restart, a symbol's records may be waiting in the topic, so none is idle for this long. */
    private static final Duration START_GRACE = Duration.ofHours(1);

    private final InstrumentStores stores;
    private final InstrumentState state;
    private final TopologySettings settings;
    private final EngineMaker engines;
    private final BiConsumer<String, Publication> outputs;
    private final long idleMillis;
    private final long graceEndMillis;
    private final Map<String, TrackedInstrument> byName = new HashMap<>();
    private final Map<String, Throwable> unrestorable = new HashMap<>();
    private TickTotals sinceLastReport = new TickTotals();

    /** Restores every stored instrument, so that settings that the state cannot honour are refused at once. */
    PartitionInstruments(
            InstrumentStores stores,
            TopologySettings settings,
            EngineMaker engines,
            BiConsumer<String, Publication> outputs,
            long nowMillis) {
        this.outputs = outputs;
        this.stores = stores;
        this.engines = engines;
        this.state = new InstrumentState(stores);
        this.settings = settings;
        this.idleMillis = settings.limits().idleSymbol().toMillis();
        this.graceEndMillis = nowMillis + Math.min(idleMillis, START_GRACE.toMillis());
        stores.symbols().forEach(name -> restoreOrSetAside(name, nowMillis));
    }

    /** Makes the heap agree with the stores, whether or not either holds the instrument. */
    private void restoreOrSetAside(String name, long nowMillis) {
        if (stores.headOf(name) == null) {
            byName.remove(name);
            return;
        }
        try {
            TrackedInstrument instrument = find(name);
            if (instrument == null) {
                restore(name, nowMillis);
            } else {
                renewEngine(instrument);
            }
        } catch (RuntimeException | StackOverflowError failure) {
            FailureContainment.requireContainable(failure);
            byName.remove(name);
            unrestorable.put(name, failure);
        }
    }

    private void restore(String name, long nowMillis) {
        TrackedInstrument instrument = track(name, nowMillis);
        Map<String, byte[]> parts = stores.partsOf(name);
        byte[] lastInput = parts.get(LAST_INPUT_PART);
        if (lastInput != null) {
            instrument.lastInputMillis = ByteBuffer.wrap(lastInput).getLong(1);
            instrument.storedLastInputMillis = instrument.lastInputMillis;
        }
        restoreEngine(instrument, parts);
    }

    private void renewEngine(TrackedInstrument instrument) {
        instrument.engine = newEngine(instrument.name, instrument.settings);
        restoreEngine(instrument, stores.partsOf(instrument.name));
    }

    private void restoreEngine(TrackedInstrument instrument, Map<String, byte[]> parts) {
        InstrumentState.restore(
                instrument.symbol,
                instrument.settings.calendar(),
                engines.stagesOf(instrument.engine),
                Objects.requireNonNull(stores.headOf(instrument.name)),
                parts);
        byte[] fit = parts.get(FIT_PART);
        instrument.fit = fit == null ? FitSummary.NONE : FitSummary.fromBytes(fit);
        instrument.storedFit = instrument.fit;
    }

    /**
     * Takes an instrument back to its last saved state, with all that its failed step may have changed.
     *
     * @param written the instruments whose writes the stores have discarded
     */
    void takeBack(String name, Set<String> written, long nowMillis) {
        // The end of a load of history changes the symbol's own instrument.
        Stream.concat(Stream.of(name, TrackedInstrument.symbolOf(name)), written.stream())
                .distinct()
                .forEach(changed -> restoreOrSetAside(changed, nowMillis));
    }

    /** Why each instrument that could not be restored failed, by its name. These are not among {@link #all}. */
    Map<String, Throwable> unrestorable() {
        return unrestorable;
    }

    Collection<TrackedInstrument> all() {
        return byName.values();
    }

    @Nullable
    TrackedInstrument find(String name) {
        return byName.get(name);
    }

    /** Starts and saves a new instrument. A new load of history ends any earlier one that was left unfinished. */
    TrackedInstrument add(String name, long nowMillis) {
        TrackedInstrument instrument = track(name, nowMillis);
        if (instrument.isHistory()) {
            all().stream()
                    .filter(other ->
                            other.isHistory() && other.symbol.equals(instrument.symbol) && !other.name.equals(name))
                    .toList()
                    .forEach(this::remove);
        }
        state.saveCalendar(name, instrument.settings.calendar());
        storeLastInputTime(instrument);
        save(instrument);
        return instrument;
    }

    private TrackedInstrument track(String name, long nowMillis) {
        InstrumentSettings its = settings.instruments().apply(TrackedInstrument.symbolOf(name));
        TrackedInstrument instrument = new TrackedInstrument(name, its, newEngine(name, its), nowMillis);
        byName.put(name, instrument);
        return instrument;
    }

    /** Makes an engine. One for a load of history publishes only its rejects. */
    private Engine newEngine(String name, InstrumentSettings its) {
        String symbol = TrackedInstrument.symbolOf(name);
        boolean isHistory = !symbol.equals(name);
        return engines.make(symbol, its, output -> {
            if (output instanceof Calibration calibration) {
                TrackedInstrument instrument = Objects.requireNonNull(find(name));
                instrument.fit = instrument.fit.after(calibration);
            }
            if (!isHistory || output instanceof Reject) {
                outputs.accept(symbol, output);
            }
        });
    }

    /**
     * Ends a load of history. The symbol's live instrument goes on with what the history has learnt, in place of its
     * own.
     */
    void adopt(TrackedInstrument history, long nowMillis) {
        if (history.engine.calibrationTime().isEmpty()) {
            outputs.accept(
                    history.symbol,
                    RejectReason.UNUSABLE_HISTORY.reject(
                            "The history of " + history.symbol
                                    + " gave no usable fit, so it was not used. kappa calibrate shows why.",
                            history.symbol));
            remove(history);
            return;
        }
        TrackedInstrument live =
                Objects.requireNonNullElseGet(find(history.symbol), () -> add(history.symbol, nowMillis));
        live.engine.takeFitOf(history.engine);
        live.fit = history.fit;
        save(live);
        List<StoredStage> learnt = history.engine.learningStages();
        stores.partsOf(live.name).keySet().stream()
                .filter(part -> InstrumentState.isPartOf(learnt, part))
                .forEach(part -> stores.deletePart(live.name, part));
        stores.partsOf(history.name).forEach((part, value) -> {
            if (InstrumentState.isPartOf(learnt, part)) {
                stores.putPart(live.name, part, value);
            }
        });
        state.save(
                live.name,
                Stream.concat(
                                learnt.stream(),
                                engines.stagesOf(live.engine).stream()
                                        .filter(stage ->
                                                !live.engine.learningStages().contains(stage)))
                        .toList());
        renewEngine(live);
        remove(history);
    }

    private void remove(TrackedInstrument instrument) {
        if (instrument.isActive) {
            sinceLastReport.add(instrument.engine);
        }
        byName.remove(instrument.name);
        stores.deleteAll(instrument.name);
    }

    /** Call before the instrument is given an input. */
    void noteInput(TrackedInstrument instrument, long nowMillis) {
        if (!instrument.isActive) {
            instrument.isActive = true;
            sinceLastReport.subtract(instrument.engine);
        }
        instrument.lastInputMillis = nowMillis;
        if (nowMillis - instrument.storedLastInputMillis > idleMillis / 100) {
            storeLastInputTime(instrument);
        }
    }

    void save(TrackedInstrument instrument) {
        state.save(instrument.name, engines.stagesOf(instrument.engine));
        if (!instrument.fit.equals(instrument.storedFit)) {
            instrument.storedFit = instrument.fit;
            stores.putPart(instrument.name, FIT_PART, instrument.fit.toBytes());
        }
    }

    /** Those that have had no record for a long time, hold nothing, and have no contract that still runs. */
    List<TrackedInstrument> idle(long nowMillis) {
        Instant now = Instant.ofEpochMilli(nowMillis);
        return all().stream()
                .filter(instrument -> nowMillis >= graceEndMillis
                        && nowMillis - instrument.lastInputMillis > idleMillis
                        && !instrument.isActive
                        && !instrument.engine.holdsAnythingAfter(now)
                        && !instrument.engine.hasContractExpiringAfter(now))
                .toList();
    }

    /** Settles the instrument's expired contracts, and removes it. */
    void retire(TrackedInstrument instrument, long nowMillis) {
        instrument.engine.retire(Micros.of(Instant.ofEpochMilli(nowMillis)));
        remove(instrument);
    }

    PartitionReport report() {
        long contracts = 0;
        LongSummaryStatistics calibrationMillis = new LongSummaryStatistics();
        Map<String, FitSummary> fits = new HashMap<>();
        TickTotals ticks = sinceLastReport;
        sinceLastReport = new TickTotals();
        for (TrackedInstrument instrument : all()) {
            contracts += instrument.engine.contractCount();
            instrument.engine.calibrationTime().ifPresent(time -> calibrationMillis.accept(time.toEpochMilli()));
            if (!instrument.isHistory()) {
                fits.put(instrument.symbol, instrument.fit);
            }
            if (instrument.isActive) {
                instrument.isActive = false;
                ticks.add(instrument.engine);
            }
        }
        return new PartitionReport(byName.size(), contracts, calibrationMillis, fits, ticks);
    }

    private void storeLastInputTime(TrackedInstrument instrument) {
        instrument.storedLastInputMillis = instrument.lastInputMillis;
        ByteBuffer value =
                ByteBuffer.allocate(1 + Long.BYTES).put(LAST_INPUT_VERSION).putLong(instrument.lastInputMillis);
        stores.putPart(instrument.name, LAST_INPUT_PART, value.array());
    }
}
