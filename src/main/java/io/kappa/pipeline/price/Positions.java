package io.kappa.pipeline.price;

import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.fields.RejectReason;
import io.kappa.pipeline.state.ChangedParts;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** One underlying's contracts, with all that is said about them: quotes, actions, and doubts about a split. */
final class Positions {
    private static final String NOTES_PART = "notes";
    private static final long UNKNOWN_QUOTE_PAUSE_MICROS = 10 * Micros.PER_MINUTE;

    /** An older split is history, which today's contracts know of. */
    private static final long RECENT_SPLIT_MICROS = 7 * 24 * 60 * Micros.PER_MINUTE;

    final ContractBook book;
    final QuoteBook quotes;
    final EarlyQuotes earlyQuotes;
    final SpotHistory spots;
    final Actions actions;
    final SplitDoubts doubts;

    private final ChangedParts changed;
    private final PriceListener listener;
    private final BiConsumer<RejectReason, String> rejects;
    private long lastSplitMicros = Long.MIN_VALUE;
    private long unknownQuoteDueMicros = Long.MIN_VALUE;

    Positions(
            TradingCalendar calendar,
            ChangedParts changed,
            PriceListener listener,
            BiConsumer<RejectReason, String> rejects) {
        this.changed = changed;
        this.listener = listener;
        this.rejects = rejects;
        book = new ContractBook(changed);
        quotes = new QuoteBook(calendar, changed);
        earlyQuotes = new EarlyQuotes(changed);
        spots = new SpotHistory(calendar, changed);
        actions = new Actions(changed);
        doubts = new SplitDoubts(changed);
    }

    /** A contract in doubt that comes again with a strike to suit the spot keeps its hedge, in the new terms. */
    void put(Contract contract, Now now) {
        double spot = now.spot();
        Contract before = book.find(contract.id());
        if (before != null && doubts.isExplainedBy(contract.id(), before.strike() / contract.strike(), spot)) {
            listener.onRestated(contract, before.strike() / contract.strike());
        }
        doubts.clear(contract.id());
        book.put(contract);
        quotes.onChange(contract);
        OptionQuote early = earlyQuotes.remove(contract.id());
        if (early != null) {
            onQuote(early, now);
        }
    }

    @Nullable
    Contract remove(String id) {
        doubts.clear(id);
        quotes.remove(id);
        return book.remove(id);
    }

    /** Says whether a live contract's quote has changed. */
    boolean onQuote(OptionQuote quote, Now now) {
        Contract contract = book.find(quote.contractId());
        if (book.waitingBy(quote.contractId(), quote.timeMicros()) instanceof Contract inEffect
                && (contract == null || !QuoteBook.areListedAlike(contract, inEffect))) {
            earlyQuotes.keep(quote);
            return false;
        }
        if (contract == null) {
            rejectUnknown(quote, now.timeMicros());
            return false;
        }
        double itsSpot =
                quote.timeMicros() < now.spotMicros() ? spots.spotAt(quote.timeMicros(), now.spot()) : Double.NaN;
        return quotes.offer(new Quoted(contract, quote, itsSpot), now.timeMicros());
    }

    private void rejectUnknown(OptionQuote quote, long nowMicros) {
        if (nowMicros >= unknownQuoteDueMicros) {
            unknownQuoteDueMicros = nowMicros + UNKNOWN_QUOTE_PAUSE_MICROS;
            saveNotes();
            rejects.accept(
                    RejectReason.UNKNOWN_CONTRACT,
                    "A quote names the contract \"" + quote.contractId()
                            + "\", which is not live. Send the contract first. Such quotes are dropped, and reported at most once in ten minutes.");
        }
    }

    /** Call when a tick is about to replace the spot. */
    void onTick(long timeMicros, double price, Now before) {
        quotes.settleBefore(timeMicros, before.spotMicros(), before.spot(), price);
        doubts.onMove(before.spot(), price, book.live());
        if (book.isEmpty()) {
            spots.clear();
        } else {
            spots.add(before.spotMicros(), before.spot());
        }
    }

    void rewind(long toMicros) {
        quotes.removeAfter(toMicros);
        spots.clear();
        if (unknownQuoteDueMicros > toMicros) {
            unknownQuoteDueMicros = toMicros;
            saveNotes();
        }
    }

    void declare(InstrumentAction action) {
        if (!actions.declare(action)) {
            rejects.accept(
                    RejectReason.TOO_MANY_ACTIONS,
                    "The symbol already has " + Actions.MOST + " actions ahead. Cancel some.");
        }
    }

    /** Takes an action at its time. A contract that is effective from then on has the new terms already. */
    void apply(InstrumentAction action, Now now) {
        quotes.settleBefore(action.atMicros(), now.spotMicros(), now.spot(), Quoted.SPOT_LOST);
        spots.clear();
        for (Contract contract : List.copyOf(book.live())) {
            if (contract.effectiveFrom() == null || Micros.of(contract.effectiveFrom()) < action.atMicros()) {
                restate(contract, action);
            }
        }
        noteSplit(action);
    }

    /** Takes an action that the ticks have passed. Says whether it explains a doubt. */
    boolean applyLate(InstrumentAction action, double spot, long spotMicros) {
        if (action.type() != InstrumentAction.Type.SPLIT
                || action.isCancellation()
                || action.atMicros() <= lastSplitMicros) {
            return false;
        }
        List<Contract> explained = book.live().stream()
                .filter(contract -> doubts.isExplainedBy(contract.id(), action.value(), spot))
                .toList();
        for (Contract contract : explained) {
            doubts.clear(contract.id());
            restate(contract, action);
        }
        if (!explained.isEmpty()) {
            noteSplit(action);
        } else if (!book.isEmpty() && spotMicros - action.atMicros() < RECENT_SPLIT_MICROS) {
            rejects.accept(
                    RejectReason.LATE_ACTION,
                    "The split of " + Micros.toInstant(action.atMicros())
                            + " came after its time, and no contract is held back for such a move. Send the contracts again in their new terms.");
        }
        return !explained.isEmpty();
    }

    private void restate(Contract contract, InstrumentAction action) {
        Contract after = contract;
        if (action.type() == InstrumentAction.Type.SPLIT) {
            try {
                after = contract.afterSplit(action.value());
            } catch (IllegalArgumentException e) {
                rejects.accept(
                        RejectReason.INVALID_CONTRACT,
                        "Contract \"" + contract.id() + "\" cannot be restated for a split: " + e.getMessage()
                                + ". Send it again in its new terms.");
                return;
            }
            book.put(after);
            listener.onRestated(after, action.value());
        }
        quotes.restate(after, action);
    }

    private void noteSplit(InstrumentAction action) {
        if (action.type() == InstrumentAction.Type.SPLIT) {
            lastSplitMicros = action.atMicros();
            saveNotes();
        }
    }

    private void saveNotes() {
        changed.put(NOTES_PART, out -> out.putLong(lastSplitMicros).putLong(unknownQuoteDueMicros));
    }

    void restorePart(String name, int version, ByteBuffer in) {
        if (name.equals(NOTES_PART)) {
            lastSplitMicros = in.getLong();
            unknownQuoteDueMicros = in.getLong();
        } else if (name.startsWith(QuoteBook.PREFIX)) {
            quotes.restorePart(name, in);
        } else if (name.startsWith(EarlyQuotes.PREFIX)) {
            earlyQuotes.restorePart(name, in);
        } else if (name.startsWith(SpotHistory.PREFIX)) {
            spots.restorePart(in);
        } else if (name.startsWith(Actions.PREFIX)) {
            actions.restorePart(name, in);
        } else if (name.startsWith(SplitDoubts.PREFIX)) {
            doubts.restorePart(name, in);
        } else {
            book.restorePart(name, version, in);
        }
    }
}
