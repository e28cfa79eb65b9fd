package io.kappa.connect.fix;

import io.kappa.connect.Intake;
import io.kappa.connect.SourceRequest.Prices;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads one session's snapshots (35=W) and incremental updates (35=X). */
final class MarketDataReader {
    private static final String TRADE = "2";
    private static final String INDEX_VALUE = "3";
    private static final String EMPTY_BOOK = "J";

    /** In place of a time that no entry has given. Any real time is later. */
    private static final long UNSTATED = Long.MIN_VALUE;

    private final SessionPlan session;
    private final InstrumentFinder finder;
    private final Prices wanted;
    private final Intake intake;
    private final Map<Traded, InstrumentPrices> instruments = new HashMap<>();

    /** The books that the current message has changed, each with the time of its latest change. */
    private final Map<InstrumentPrices, Long> changed = new LinkedHashMap<>();

    private long messageNumber;
    private boolean isCatchingUp;

    MarketDataReader(SessionPlan session, InstrumentFinder finder, Prices wanted, Intake intake) {
        this.session = session;
        this.finder = finder;
        this.wanted = wanted;
        this.intake = intake;
    }

    void onLogon() {
        instruments.values().forEach(InstrumentPrices::onLogon);
        isCatchingUp = true;
    }

    /** @throws IllegalArgumentException for the first entry that cannot be read, once the others have been used */
    void read(Fields message) {
        messageNumber++;
        changed.clear();
        isCatchingUp &= message.isResent();
        boolean isSnapshot = message.is(Tag.MSG_TYPE, "W");
        Fields head = message.before(Tag.NO_MD_ENTRIES);
        List<Fields> entries = message.group(Tag.NO_MD_ENTRIES);
        long sentMicros = FixTimes.timestampMicros(head, Tag.TRANSACT_TIME, Tag.ORIG_SENDING_TIME, Tag.SENDING_TIME);
        // A snapshot's entry may be many hours old. An update's is near the message's time, on either side of midnight.
        long latestMicros = sentMicros + (isSnapshot ? FixTimes.HOUR_MICROS : FixTimes.DAY_MICROS / 2);
        InstrumentPrices instrument = null;
        if (isSnapshot) {
            instrument = named(message, message);
            startSnapshot(instrument, head, entries);
        } else if (InstrumentFinder.namesInstrument(head)) {
            instrument = named(head, message);
        }
        IllegalArgumentException firstMistake = null;
        long statedMicros = UNSTATED;
        for (Fields entry : entries) {
            try {
                if (!isSnapshot) {
                    InstrumentPrices previous = instrument;
                    // Should this entry's instrument be unreadable, the next must not inherit an earlier one.
                    instrument = null;
                    instrument = instrumentOf(entry, previous, message);
                }
                if (entry.has(Tag.MD_ENTRY_TIME) && isUsed(entry)) {
                    statedMicros = FixTimes.entryMicros(entry, latestMicros);
                }
                if (instrument != null) {
                    take(instrument, entry, isSnapshot, statedMicros, sentMicros);
                }
            } catch (IllegalArgumentException e) {
                firstMistake = firstMistake == null ? e : firstMistake;
            }
        }
        if (isSnapshot && instrument != null) {
            instrument.onSnapshotEnd();
        }
        changed.keySet().forEach(each -> finder.require(each.traded));
        finder.listRequired(intake);
        changed.forEach(
                (each, timeMicros) -> each.onBookChanged(timeMicros == UNSTATED ? sentMicros : timeMicros, isSnapshot));
        if (firstMistake != null) {
            throw firstMistake;
        }
    }

    private void startSnapshot(InstrumentPrices instrument, Fields head, List<Fields> entries) {
        // Some venues send each trade as a snapshot of its own, which says nothing of the book.
        if (!isCatchingUp && (entries.isEmpty() || entries.stream().anyMatch(MarketDataReader::isQuote))) {
            instrument.book.clear();
            changed.put(instrument, UNSTATED);
        }
        if (head.has(Tag.RPT_SEQ)) {
            instrument.onSnapshotSequence((long) head.number(Tag.RPT_SEQ));
        }
    }

    /** An entry that names no instrument belongs to the book that has its id, or else to the entry before it. */
    private @Nullable InstrumentPrices instrumentOf(Fields entry, @Nullable InstrumentPrices previous, Fields message) {
        if (InstrumentFinder.namesInstrument(entry)) {
            return named(entry, message);
        }
        String id = entry.text(entry.has(Tag.MD_ENTRY_REF_ID) ? Tag.MD_ENTRY_REF_ID : Tag.MD_ENTRY_ID);
        if (!id.isEmpty() && !isNew(entry) && (previous == null || !previous.book.has(id))) {
            for (InstrumentPrices instrument : instruments.values()) {
                if (instrument.book.has(id)) {
                    return instrument;
                }
            }
        }
        if (previous != null || !entry.has(Tag.MD_ENTRY_TYPE)) {
            return previous;
        }
        return named(entry, message);
    }

    private InstrumentPrices named(Fields fields, Fields message) {
        return instruments.computeIfAbsent(
                finder.find(fields, message.text(Tag.MD_REQ_ID), session),
                traded -> new InstrumentPrices(traded, Integer.parseInt(session.text("MarketDepth")), wanted, intake));
    }

    /** {@code statedMicros} is the time of this entry or of the last before it that had one. */
    private void take(
            InstrumentPrices instrument, Fields entry, boolean isSnapshot, long statedMicros, long sentMicros) {
        boolean isOld =
                entry.has(Tag.RPT_SEQ) && instrument.isSequenceOld((long) entry.number(Tag.RPT_SEQ), messageNumber);
        String type = entry.text(Tag.MD_ENTRY_TYPE);
        if (isQuote(entry)) {
            // Updates that are resent after a logon belong to a book that is gone.
            if (!isCatchingUp) {
                if (type.equals(EMPTY_BOOK)) {
                    instrument.book.clear();
                } else {
                    instrument.book.apply(entry, isSnapshot);
                }
                changed.merge(instrument, statedMicros, Math::max);
            }
        } else if (isUsed(entry)) {
            InstrumentPrices.Kind kind =
                    type.equals(TRADE) ? InstrumentPrices.Kind.TRADES : InstrumentPrices.Kind.INDEX;
            long timeMicros = statedMicros == UNSTATED ? sentMicros : statedMicros;
            if (isSnapshot) {
                // A last trade does not share the time of the quotes beside it.
                boolean hasOwnTime = entry.has(Tag.MD_ENTRY_TIME);
                instrument.onSnapshotPrint(kind, entry, hasOwnTime ? timeMicros : sentMicros, hasOwnTime);
            } else if (isNew(entry) || (type.equals(INDEX_VALUE) && entry.is(Tag.MD_UPDATE_ACTION, OrderBook.CHANGE))) {
                instrument.onPrint(kind, entry, timeMicros, statedMicros != UNSTATED, isOld);
            }
        }
    }

    private static boolean isNew(Fields entry) {
        return !entry.is(Tag.MD_UPDATE_ACTION, OrderBook.CHANGE) && !entry.is(Tag.MD_UPDATE_ACTION, OrderBook.DELETE);
    }

    /** A change or a delete may have no type. */
    private static boolean isQuote(Fields entry) {
        String type = entry.text(Tag.MD_ENTRY_TYPE);
        return type.isEmpty() || type.equals(OrderBook.BID) || type.equals(OrderBook.OFFER) || type.equals(EMPTY_BOOK);
    }

    private static boolean isUsed(Fields entry) {
        return isQuote(entry) || entry.is(Tag.MD_ENTRY_TYPE, TRADE) || entry.is(Tag.MD_ENTRY_TYPE, INDEX_VALUE);
    }
}
