package io.kappa.streams.topology;

import io.kappa.pipeline.Clock;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.engine.Engine;
import io.kappa.streams.codec.BadRecordException;
import io.kappa.streams.codec.SymbolInput;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Decodes a partition's records, and gives each instrument its input and its wall-clock work, one step at a time.
 *
 * <p>Saving an instrument takes longer than most ticks and quotes do. So one of those that gives no output is only
 * remembered, until the instrument has an output to send or {@link #saveAll} is called. If anything fails before then, the
 * instrument goes back to its last save, and takes those records again with a save after each. That finds the record at
 * fault, and sends nothing twice.
 */
final class PartitionWork {
    private final int partition;
    private final boolean isLive;
    private final RecordAdmission admission;
    private final OutputPublisher publisher;
    private final PartitionInstruments instruments;
    private final FailureContainment containment;
    private final Set<String> holdingTicks = new LinkedHashSet<>();

    /** The records that each instrument has taken since its last save, by its name. */
    private final Map<String, List<InputRecord>> unsaved = new LinkedHashMap<>();

    PartitionWork(
            int partition,
            boolean isLive,
            RecordAdmission admission,
            OutputPublisher publisher,
            PartitionInstruments instruments,
            FailureContainment containment) {
        this.partition = partition;
        this.isLive = isLive;
        this.admission = admission;
        this.publisher = publisher;
        this.instruments = instruments;
        this.containment = containment;
        instruments.all().forEach(this::watchHeldTick);
    }

    /** Call {@link #saveAll} before the next commit. */
    void handle(InputRecord record, long nowMillis) {
        handle(record, nowMillis, true);
    }

    private void handle(InputRecord record, long nowMillis, boolean maySaveLater) {
        publisher.begin(null, record);
        SymbolInput decoded;
        try {
            decoded = admission.decode(record.topic(), record.value());
        } catch (BadRecordException.InQuoteBatch bad) {
            handleQuotesSingly(record, nowMillis);
            return;
        } catch (BadRecordException bad) {
            publisher.refuse(bad.toReject());
            return;
        }
        String name = TrackedInstrument.nameOf(decoded);
        if (containment.rejectsAsUnrestorable(decoded.symbol()) || containment.rejectsAsUnrestorable(name)) {
            return;
        }
        if (decoded.historyId() != null) {
            // A failure in a load of history takes the symbol's live instrument back too.
            saveAll(nowMillis);
            publisher.begin(null, record);
        }
        boolean savesLater = maySaveLater && isFrequent(decoded) && !containment.hasNewsFor(name);
        Runnable step = () -> take(record, decoded, name, nowMillis, savesLater);
        List<InputRecord> earlier = unsaved.get(name);
        if (earlier != null) {
            if (!containment.tryQuietly(name, nowMillis, step)) {
                unsaved.remove(name);
                handleAgain(earlier, nowMillis);
                handle(record, nowMillis, false);
            }
        } else if (!(decoded.input() instanceof OptionQuote.Batch)) {
            containment.run(name, nowMillis, step);
        } else if (!containment.tryQuietly(name, nowMillis, step)) {
            handleQuotesSingly(record, nowMillis);
        }
    }

    private static boolean isFrequent(SymbolInput decoded) {
        return decoded.historyId() == null && (decoded.input() instanceof Ticks || isQuoted(decoded));
    }

    private static boolean isQuoted(SymbolInput decoded) {
        return decoded.input() instanceof OptionQuote || decoded.input() instanceof OptionQuote.Batch;
    }

    /** Saves every instrument that has taken a record since its last save. */
    void saveAll(long nowMillis) {
        for (String name : List.copyOf(unsaved.keySet())) {
            List<InputRecord> records = Objects.requireNonNull(unsaved.remove(name));
            TrackedInstrument instrument = Objects.requireNonNull(instruments.find(name));
            if (!containment.tryQuietly(name, nowMillis, () -> instruments.save(instrument))) {
                handleAgain(records, nowMillis);
            }
        }
    }

    private void handleAgain(List<InputRecord> undone, long nowMillis) {
        undone.forEach(record -> handle(record, nowMillis, false));
    }

    /** One quote that is bad, or that its instrument fails on, must not cost the rest of its batch. */
    private void handleQuotesSingly(InputRecord batch, long nowMillis) {
        List<byte[]> singles;
        try {
            singles = admission.splitQuotes(batch.value());
        } catch (BadRecordException bad) {
            publisher.refuse(bad.toReject());
            return;
        }
        singles.forEach(single -> handle(batch.withValue(single), nowMillis, false));
    }

    private void take(InputRecord record, SymbolInput decoded, String name, long nowMillis, boolean maySaveLater) {
        TrackedInstrument instrument;
        try {
            if (isQuoted(decoded) && isUnknownHere(record, decoded.symbol())) {
                return;
            }
            instrument = admit(record, decoded, name, nowMillis);
        } catch (BadRecordException bad) {
            publisher.refuse(bad.toReject());
            return;
        }
        if (instrument == null) {
            publisher.passOn(record, decoded.symbol());
            return;
        }
        instruments.noteInput(instrument, nowMillis);
        publisher.begin(decoded.input(), record);
        long accepted = instrument.engine.acceptedTicks();
        // A replay must give what the same file gives with no broker.
        instrument.engine.setBrokerTime(isLive ? record.timeMillis() * 1000 : Engine.NO_BROKER);
        instrument.engine.accept(decoded.input());
        if (maySaveLater && !publisher.holdsOutputs()) {
            unsaved.computeIfAbsent(name, unused -> new ArrayList<>()).add(record);
        } else {
            instruments.save(instrument);
            unsaved.remove(name);
        }
        instrument.hasFailed = false;
        if (instrument.engine.acceptedTicks() != accepted) {
            instrument.lastAcceptedTickMillis = nowMillis;
        }
        if (instrument.isHistory() && decoded.input() instanceof Clock) {
            instruments.adopt(instrument, nowMillis);
        }
        watchHeldTick(instrument);
    }

    /** A quote alone makes no instrument, so that a feed of a whole market cannot fill the state. */
    private boolean isUnknownHere(InputRecord record, String symbol) {
        return instruments.find(symbol) == null
                && !admission.mustBePassedOn(record, symbol, symbol.getBytes(StandardCharsets.UTF_8), partition);
    }

    /**
     * Checks the record, and finds or starts its instrument. Returns null if the record belongs in another partition.
     */
    private @Nullable TrackedInstrument admit(InputRecord record, SymbolInput decoded, String name, long nowMillis) {
        String symbol = decoded.symbol();
        TrackedInstrument instrument = instruments.find(name);
        byte[] symbolBytes = instrument == null ? symbol.getBytes(StandardCharsets.UTF_8) : instrument.symbolBytes;
        admission.requireKey(record.key(), symbol, symbolBytes);
        if (instrument == null) {
            if (admission.mustBePassedOn(record, symbol, symbolBytes, partition)) {
                return null;
            }
            admission.requireRoom(symbol, partition, instruments.all().size());
            instrument = instruments.add(name, nowMillis);
        }
        admission.requireWithinLimits(instrument, decoded.input());
        return instrument;
    }

    private void watchHeldTick(TrackedInstrument instrument) {
        if (isLive && instrument.engine.holdsUnpricedTick()) {
            holdingTicks.add(instrument.name);
        }
    }

    boolean holdsTicks() {
        return !holdingTicks.isEmpty();
    }

    /** Prices the ticks that conflation held back, where no later one has come. */
    void priceHeldTicks(long nowMillis) {
        saveAll(nowMillis);
        publisher.beginByWallClock(nowMillis);
        for (String name : List.copyOf(holdingTicks)) {
            TrackedInstrument instrument = instruments.find(name);
            if (instrument == null || instrument.hasFailed || !instrument.engine.holdsUnpricedTick()) {
                holdingTicks.remove(name);
            } else if (nowMillis - instrument.lastInputMillis
                    >= instrument.settings.pricing().conflation().toMillis()) {
                containment.run(name, nowMillis, () -> {
                    instrument.engine.priceHeldTick();
                    instruments.save(instrument);
                });
            }
        }
    }

    /** Brings the book up to date for the feeds that have paused. */
    void noteSilences(long nowMillis) {
        byWallClock(List.copyOf(instruments.all()), nowMillis, instrument -> {
            if (instrument.engine.onSilence(Duration.ofMillis(nowMillis - instrument.lastAcceptedTickMillis))) {
                instruments.save(instrument);
            }
        });
    }

    void retireIdle(long nowMillis) {
        byWallClock(instruments.idle(nowMillis), nowMillis, instrument -> {
            instruments.retire(instrument, nowMillis);
            if (!instrument.isHistory()) {
                publisher.holdDeletionsOf(instrument.symbol);
            }
        });
    }

    private void byWallClock(List<TrackedInstrument> some, long nowMillis, Consumer<TrackedInstrument> step) {
        saveAll(nowMillis);
        publisher.beginByWallClock(nowMillis);
        for (TrackedInstrument instrument : some) {
            if (!instrument.hasFailed) {
                containment.run(instrument.name, nowMillis, () -> step.accept(instrument));
            }
        }
    }

    void reportUnrestorable(long nowMillis) {
        publisher.beginByWallClock(nowMillis);
        containment.reportUnrestorable();
    }

    PartitionReport report() {
        return instruments.report();
    }
}
