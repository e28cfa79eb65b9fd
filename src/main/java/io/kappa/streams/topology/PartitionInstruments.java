package io.kappa.streams.topology;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.clean.TickCounts;
import io.kappa.pipeline.engine.Engine;
import io.kappa.pipeline.fields.RejectReason;
import io.kappa.pipeline.state.InstrumentState;
import io.kappa.pipeline.state.StoredStage;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One partition's instruments: worked on in the heap, and written to the stores before each commit. */
final class PartitionInstruments {
    private static final String HEARD_PART = "heard";
    private static final byte HEARD_VERSION = 1;

    /** After a restart, a symbol's records may be waiting in the topic, so none is idle for this long. */
    private static final Duration START_GRACE = Duration.ofHours(1);

    private final InstrumentStores stores;
    private final InstrumentState state;
    private final TopologySettings settings;
    private final BiConsumer<String, Publication> outputs;
    private final long idleMillis;
    private final long graceEndMillis;
    private final List<TrackedInstrument> changed = new ArrayList<>();
    private final Map<String, TrackedInstrument> byName = new HashMap<>();
    private TickCounts sinceLastReport = new TickCounts();

    /** Restores every stored instrument, so that settings that the state cannot honour are refused at once. */
    PartitionInstruments(
            InstrumentStores stores,
            TopologySettings settings,
            BiConsumer<String, Publication> outputs,
            long nowMillis) {
        this.outputs = outputs;
        this.stores = stores;

        this.state = new InstrumentState(stores);
        this.settings = settings;
        this.idleMillis = settings.limits().idleSymbol().toMillis();
        this.graceEndMillis = nowMillis + Math.min(idleMillis, START_GRACE.toMillis());
        stores.forEachHead((name, head) -> {
            Map<String, byte[]> parts = stores.partsOf(name);
            TrackedInstrument instrument = track(name, nowMillis);
            byte[] heard = parts.get(HEARD_PART);
            if (heard != null) {
                instrument.heardMillis = ByteBuffer.wrap(heard).getLong(1);
                instrument.storedHeardMillis = instrument.heardMillis;
            }
            InstrumentState.restore(
                    instrument.symbol, instrument.settings.calendar(), instrument.engine.stages(), head, parts);
        });
    }

    Collection<TrackedInstrument> all() {
        return byName.values();
    }

    @Nullable
    TrackedInstrument find(String name) {
        return byName.get(name);
    }

    /** A new load of history ends any earlier one that was left unfinished. */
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
        storeHeard(instrument);
        noteChange(instrument);
        return instrument;
    }

    private TrackedInstrument track(String name, long nowMillis) {
        InstrumentSettings its = settings.instruments().apply(TrackedInstrument.symbolOf(name));
        TrackedInstrument instrument = new TrackedInstrument(name, its, newEngine(name, its), nowMillis);
        byName.put(name, instrument);
        return instrument;
    }

    /** Of history, only the rejects come out. */
    private Engine newEngine(String name, InstrumentSettings its) {
        String symbol = TrackedInstrument.symbolOf(name);
        boolean isHistory = !symbol.equals(name);
        return new Engine(symbol, its, output -> {
            if (!isHistory || output instanceof Reject) {
                outputs.accept(symbol, output);
            }
        });
    }

    /** Ends a load of history: its instrument goes on with what the history has learnt, in place of its own. */
    void adopt(TrackedInstrument history, long nowMillis) {
        if (history.engine.price().calibrationTime().isEmpty()) {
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
        live.engine.price().takeFitOf(history.engine.price());
        noteChange(live);
        saveChanged();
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
                                live.engine.stages().stream()
                                        .filter(stage ->
                                                !live.engine.learningStages().contains(stage)))
                        .toList());
        live.engine = newEngine(live.name, live.settings);

        InstrumentState.restore(
                live.symbol,
                live.settings.calendar(),
                live.engine.stages(),
                stores.headOf(live.name),
                stores.partsOf(live.name));
        remove(history);
    }

    private void remove(TrackedInstrument instrument) {
        if (instrument.isActive) {
            sinceLastReport.add(1, instrument.engine.clean().counts());
        }
        byName.remove(instrument.name);
        stores.deleteAll(instrument.name);
        instrument.isChanged = false;
    }

    /** Call before the instrument is given an input. */
    void hear(TrackedInstrument instrument, long nowMillis) {
        if (!instrument.isActive) {
            instrument.isActive = true;
            sinceLastReport.add(-1, instrument.engine.clean().counts());
        }
        instrument.heardMillis = nowMillis;
        if (nowMillis - instrument.storedHeardMillis > idleMillis / 100) {
            storeHeard(instrument);
        }
    }

    void noteChange(TrackedInstrument instrument) {
        if (!instrument.isChanged) {
            instrument.isChanged = true;
            changed.add(instrument);
        }
    }

    boolean hasChanges() {
        return !changed.isEmpty();
    }

    void saveChanged() {
        for (TrackedInstrument instrument : changed) {
            if (instrument.isChanged) {
                instrument.isChanged = false;
                state.save(instrument.name, instrument.engine.stages());
            }
        }
        changed.clear();
    }

    /** Each first settles its expired contracts. */
    void removeIdle(long nowMillis) {
        if (nowMillis < graceEndMillis) {
            return;
        }
        Instant now = Instant.ofEpochMilli(nowMillis);
        for (TrackedInstrument instrument : List.copyOf(all())) {
            if (nowMillis - instrument.heardMillis > idleMillis
                    && !instrument.isActive
                    && !instrument.engine.price().book().hasContractExpiringAfter(now)) {
                instrument.engine.price().retire(Micros.of(now));
                remove(instrument);
            }
        }
    }

    PartitionReport report() {
        long contracts = 0;
        LongSummaryStatistics calibrationMillis = new LongSummaryStatistics();
        TickCounts ticks = sinceLastReport;
        sinceLastReport = new TickCounts();
        for (TrackedInstrument instrument : all()) {
            contracts += instrument.engine.price().book().size();
            instrument
                    .engine
                    .price()
                    .calibrationTime()
                    .ifPresent(time -> calibrationMillis.accept(time.toEpochMilli()));
            if (instrument.isActive) {
                instrument.isActive = false;
                ticks.add(1, instrument.engine.clean().counts());
            }
        }
        return new PartitionReport(byName.size(), contracts, calibrationMillis, ticks);
    }

    private void storeHeard(TrackedInstrument instrument) {
        instrument.storedHeardMillis = instrument.heardMillis;
        ByteBuffer value =
                ByteBuffer.allocate(1 + Long.BYTES).put(HEARD_VERSION).putLong(instrument.heardMillis);
        stores.putPart(instrument.name, HEARD_PART, value.array());
    }
}
