package io.kappa.streams.topology;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.clean.TickCounts;
import io.kappa.pipeline.state.InstrumentState;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** One partition's instruments: worked on in the heap, and written through to the stores. */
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
    private final Map<String, TrackedInstrument> bySymbol = new HashMap<>();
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
        stores.forEachHead((symbol, head) -> {
            Map<String, byte[]> parts = stores.partsOf(symbol);

            byte[] heard = parts.get(HEARD_PART);
            long heardMillis =
                    heard == null ? nowMillis : ByteBuffer.wrap(heard).getLong(1);
            TrackedInstrument instrument = track(symbol, heardMillis);
            InstrumentState.restore(symbol, instrument.settings.calendar(), instrument.engine.stages(), head, parts);
        });
    }

    Collection<TrackedInstrument> all() {
        return bySymbol.values();
    }

    @Nullable
    TrackedInstrument find(String symbol) {
        return bySymbol.get(symbol);
    }

    TrackedInstrument add(String symbol, long nowMillis) {
        TrackedInstrument instrument = track(symbol, nowMillis);
        state.saveCalendar(symbol, instrument.settings.calendar());
        storeHeard(instrument);
        save(instrument);
        return instrument;
    }

    private TrackedInstrument track(String symbol, long heardMillis) {
        TrackedInstrument instrument = new TrackedInstrument(
                symbol, settings.instruments().apply(symbol), output -> outputs.accept(symbol, output), heardMillis);
        bySymbol.put(symbol, instrument);
        return instrument;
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

    void save(TrackedInstrument instrument) {
        state.save(instrument.symbol, instrument.engine.stages());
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
                bySymbol.remove(instrument.symbol);
                stores.deleteAll(instrument.symbol);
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
        return new PartitionReport(bySymbol.size(), contracts, calibrationMillis, ticks);
    }

    private void storeHeard(TrackedInstrument instrument) {
        instrument.storedHeardMillis = instrument.heardMillis;
        ByteBuffer value =
                ByteBuffer.allocate(1 + Long.BYTES).put(HEARD_VERSION).putLong(instrument.heardMillis);
        stores.putPart(instrument.symbol, HEARD_PART, value.array());
    }
}
