package io.kappa.connect.fix;

import io.kappa.connect.Intake;
import io.kappa.connect.SourceRequest.Prices;
import io.kappa.pipeline.OptionQuote;
import org.jspecify.annotations.Nullable;

/** Turns one instrument's market data into ticks of a single kind, or into an option's quotes. */
final class InstrumentPrices {
    /** What an underlying's ticks are. */
    enum Kind {
        MIDS("the mids of its quotes"),
        TRADES("its trades"),
        INDEX("its index values");

        private final String words;

        Kind(String words) {
            this.words = words;
        }
    }

    private static final long NEVER = Long.MIN_VALUE;

    final Traded traded;
    final OrderBook book;

    private final Prices wanted;
    private final Intake intake;

    /** Set by the first tick, and never changed. */
    private @Nullable Kind kind;

    private boolean hasToldOfOtherKind;
    private long lastSentMicros = NEVER;
    private OrderBook.@Nullable Top lastTop;

    /** The last trade or index value, sent on or not: its own time, and its price, size and id. */
    private long lastPrintMicros = NEVER;

    private String lastPrint = "";
    private boolean hasSnapshotSinceLogon;
    private long lastSequence;
    private long messageOfLastSequence;

    InstrumentPrices(Traded traded, int depth, Prices wanted, Intake intake) {
        this.traded = traded;
        this.wanted = wanted;
        this.intake = intake;
        book = new OrderBook(depth);
    }

    /** The book has missed what happened meanwhile. */
    void onLogon() {
        book.clear();
        hasSnapshotSinceLogon = false;
    }

    void onSnapshotEnd() {
        hasSnapshotSinceLogon = true;
    }

    /** Counts a gap in RptSeq, and says whether this number has come before. One message's entries may share a number. */
    boolean isSequenceOld(long sequence, long messageNumber) {
        boolean isOld = sequence < lastSequence || (sequence == lastSequence && messageNumber != messageOfLastSequence);
        // A return to 1 is a new day's numbering.
        if (!isOld || sequence <= 1) {
            moveSequenceTo(sequence);
            messageOfLastSequence = messageNumber;
        }
        return isOld;
    }

    /** A snapshot states the number of the last update that it holds, which may be of a new numbering. */
    void onSnapshotSequence(long sequence) {
        lastSequence = sequence;
    }

    private void moveSequenceTo(long sequence) {
        if (lastSequence > 0 && sequence > lastSequence + 1) {
            intake.countGap(sequence - lastSequence - 1);
        }
        lastSequence = sequence;
    }

    /** A trade or an index value from an incremental update. */
    void onPrint(Kind printKind, Fields entry, long timeMicros, boolean hasOwnTime, boolean isSequenceOld) {
        if (!accepts(printKind)) {
            return;
        }
        if (isSequenceOld && timeMicros <= lastPrintMicros) {
            intake.countRepeat();
            return;
        }
        sendPrint(printKind, entry, timeMicros, hasOwnTime);
    }

    /** A snapshot restates the last trade, however old that is. It is a tick only if it is known to be new. */
    void onSnapshotPrint(Kind printKind, Fields entry, long timeMicros, boolean hasOwnTime) {
        if (!accepts(printKind)) {
            return;
        }
        boolean isNew = (hasOwnTime && lastPrintMicros != NEVER && timeMicros != lastPrintMicros)
                ? timeMicros > lastPrintMicros
                : hasSnapshotSinceLogon && !printOf(entry).equals(lastPrint);
        if (isNew) {
            sendPrint(printKind, entry, timeMicros, hasOwnTime);
            return;
        }
        if (!lastPrint.isEmpty()) {
            intake.countRepeat();
        }
        if (!hasOwnTime || timeMicros >= lastPrintMicros) {
            remember(entry, timeMicros, hasOwnTime);
        }
    }

    private void sendPrint(Kind printKind, Fields entry, long timeMicros, boolean hasOwnTime) {
        remember(entry, timeMicros, hasOwnTime);
        // The clock that stamps messages may lag behind the one that stamps entries.
        tick(printKind, hasOwnTime ? timeMicros : Math.max(timeMicros, lastSentMicros), entry.number(Tag.MD_ENTRY_PX));
    }

    private void remember(Fields entry, long timeMicros, boolean hasOwnTime) {
        lastPrint = printOf(entry);
        lastPrintMicros = hasOwnTime ? timeMicros : lastPrintMicros;
    }

    private static String printOf(Fields entry) {
        return entry.number(Tag.MD_ENTRY_PX) + " " + entry.text(Tag.MD_ENTRY_SIZE) + " " + entry.text(Tag.MD_ENTRY_ID);
    }

    /** Call it once a whole message is in the book, since the book may be crossed halfway through. */
    void onBookChanged(long entryMicros, boolean isSnapshot) {
        OrderBook.Top top = book.top();
        long timeMicros = Math.max(entryMicros, lastSentMicros);
        String contractId = traded.contractId();
        // An option's quote goes stale unless it is confirmed, so any later word of it is passed on.
        boolean isConfirmed = timeMicros > lastSentMicros && (isSnapshot || contractId != null);
        if (top.equals(lastTop) && !isConfirmed) {
            return;
        }
        lastTop = top;
        Double bid = top.bid();
        Double offer = top.offer();
        if (contractId != null) {
            lastSentMicros = timeMicros;
            intake.send(traded.symbol(), new OptionQuote(contractId, timeMicros, bid, offer));
        } else if (bid != null && offer != null && bid <= offer && accepts(Kind.MIDS)) {
            tick(Kind.MIDS, timeMicros, (bid + offer) / 2);
        }
    }

    private boolean accepts(Kind offered) {
        if (traded.option() != null) {
            return false;
        }
        if (kind != null) {
            return kind == offered;
        }
        boolean isWanted = offered == Kind.INDEX || (offered == Kind.MIDS) == (wanted == Prices.QUOTES);
        if (!isWanted && !hasToldOfOtherKind) {
            hasToldOfOtherKind = true;
            intake.note(traded.symbol() + ": " + offered.words + " are left out. To use them, add --prices "
                    + (offered == Kind.MIDS ? "quotes." : "trades."));
        }
        return isWanted;
    }

    private void tick(Kind tickKind, long timeMicros, double price) {
        if (kind == null) {
            kind = tickKind;
            intake.note(traded.symbol() + ": its ticks are " + tickKind.words + ".");
        }
        lastSentMicros = timeMicros;
        intake.tick(traded.symbol(), timeMicros, price);
    }
}
