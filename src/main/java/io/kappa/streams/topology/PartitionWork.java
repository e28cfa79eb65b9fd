package io.kappa.streams.topology;

import io.kappa.pipeline.Clock;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.clean.CleanStage;
import io.kappa.pipeline.price.PriceStage;
import io.kappa.streams.codec.BadRecordException;
import io.kappa.streams.codec.SymbolInput;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Decodes a partition's records, sends each to its instrument's engine, and notes that the instrument has changed. */
final class PartitionWork {
    private final int partition;
    private final boolean isLive;
    private final Admission admission;
    private final Publisher publisher;
    private final PartitionInstruments instruments;
    private final Set<TrackedInstrument> holdingTicks = new LinkedHashSet<>();

    PartitionWork(
            int partition, boolean isLive, Admission admission, Publisher publisher, PartitionInstruments instruments) {
        this.partition = partition;
        this.isLive = isLive;
        this.admission = admission;
        this.publisher = publisher;
        this.instruments = instruments;
        instruments.all().forEach(this::watchHeldTick);
    }

    void handle(InputRecord record, long nowMillis) {
        SymbolInput decoded;
        TrackedInstrument instrument;
        try {
            decoded = admission.decode(record.topic(), record.value());
            if (decoded.input() instanceof OptionQuote && isUnknownHere(record, decoded.symbol())) {
                return;
            }
            instrument = admit(record, decoded, nowMillis);
        } catch (BadRecordException bad) {
            publisher.begin(null, record);
            publisher.refuse(bad.toReject());
            return;
        }
        if (instrument == null) {
            publisher.passOn(record, decoded.symbol());
            return;
        }
        instruments.hear(instrument, nowMillis);
        publisher.begin(decoded.input(), record);
        long accepted = instrument.engine.clean().counts().accepted();
        // A replay must give what the same file gives with no broker.
        instrument.engine.clean().setBrokerTime(isLive ? record.timeMillis() * 1000 : CleanStage.NO_BROKER);
        instrument.engine.accept(decoded.input());
        instruments.noteChange(instrument);
        if (instrument.engine.clean().counts().accepted() != accepted) {
            instrument.tickedMillis = nowMillis;
        }
        if (instrument.isHistory() && decoded.input() instanceof Clock) {
            instruments.adopt(instrument, nowMillis);
        }
        watchHeldTick(instrument);
    }

    /** A quote alone makes no instrument, so that a feed of a whole market cannot fill the state. */
    private boolean isUnknownHere(InputRecord record, String symbol) {
        return instruments.find(symbol) == null
                && !admission.isAstray(record, symbol, symbol.getBytes(StandardCharsets.UTF_8), partition);
    }

    /** Null if the record belongs in another partition. */
    private @Nullable TrackedInstrument admit(InputRecord record, SymbolInput decoded, long nowMillis) {
        String symbol = decoded.symbol();
        String name = TrackedInstrument.nameOf(decoded);
        TrackedInstrument instrument = instruments.find(name);
        byte[] symbolBytes = instrument == null ? symbol.getBytes(StandardCharsets.UTF_8) : instrument.symbolBytes;
        admission.requireKey(record.key(), symbol, symbolBytes);
        if (instrument == null) {
            if (admission.isAstray(record, symbol, symbolBytes, partition)) {
                return null;
            }
            admission.requireRoom(symbol, partition, instruments.all().size());
            instrument = instruments.add(name, nowMillis);
        }
        admission.requireWithinLimits(instrument, decoded.input());
        return instrument;
    }

    private void watchHeldTick(TrackedInstrument instrument) {
        if (isLive && instrument.engine.price().holdsUnpricedTick()) {
            holdingTicks.add(instrument);
        }
    }

    boolean holdsTicks() {
        return !holdingTicks.isEmpty();
    }

    /** Prices the ticks that conflation held back, where no later one has come. */
    void priceHeldTicks(long nowMillis) {
        publisher.beginByWallClock(nowMillis);
        for (TrackedInstrument instrument : List.copyOf(holdingTicks)) {
            PriceStage prices = instrument.engine.price();
            if (prices.holdsUnpricedTick()
                    && nowMillis - instrument.heardMillis
                            >= instrument.settings.pricing().conflation().toMillis()) {
                prices.onSilence();
                instruments.noteChange(instrument);
            }
            if (!prices.holdsUnpricedTick()) {
                holdingTicks.remove(instrument);
            }
        }
    }

    /** Brings the book up to date for the feeds that have paused. */
    void noteSilences(long nowMillis) {
        publisher.beginByWallClock(nowMillis);
        for (TrackedInstrument instrument : instruments.all()) {
            if (instrument.engine.onSilence(Duration.ofMillis(nowMillis - instrument.tickedMillis))) {
                instruments.noteChange(instrument);
            }
        }
    }

    void retireIdle(long nowMillis) {
        publisher.beginByWallClock(nowMillis);
        instruments.removeIdle(nowMillis);
    }

    PartitionReport report() {
        return instruments.report();
    }
}
