package io.kappa.pipeline.price;

import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.fields.RejectReason;
import io.kappa.pipeline.state.ChangedParts;
import java.nio.ByteBuffer;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** One underlying's contracts, with all that is said about them: quotes, actions, and doubts about a split. */
final class Positions {
    private static final String NOTES_PART = "notes";
    private static final long UNKNOWN_QUOTE_PAUSE_MICROS = 10 * Micros.PER_MINUTE;

    private static final long LAST_TICKS_MICROS = 15 * Micros.PER_MINUTE;

    final ContractRegistry book;
    final LatestQuotes quotes;
    final EarlyQuotes earlyQuotes;
    final SpotHistory spots;
    final ActionSchedule actions;
    final SuspectedSplits doubts;

    private final TermsHistory history;
    private final ContractRestater terms;
    private final ChangedParts changed;
    private final BiConsumer<RejectReason, String> rejects;

    /** Release 1.1.0 kept no actions that it had taken, but only the time of the last split. */
    private long inheritedSplitMicros = Long.MIN_VALUE;

    private long unknownQuoteDueMicros = Long.MIN_VALUE;

    Positions(
            TradingCalendar calendar,
            ChangedParts changed,
            PriceListener listener,
            BiConsumer<RejectReason, String> rejects) {
        this.changed = changed;
        this.rejects = rejects;
        book = new ContractRegistry(changed);
        quotes = new LatestQuotes(calendar, changed);
        earlyQuotes = new EarlyQuotes(changed);
        spots = new SpotHistory(calendar, changed);
        actions = new ActionSchedule(changed);
        doubts = new SuspectedSplits(changed);
        history = new TermsHistory(changed);
        terms = new ContractRestater(
                book, quotes, doubts, history, now -> isSplitPossible(calendar, now), listener, rejects);
    }

    /** Whether a split is declared, or the spot is one of a session's last, so that the next tick may show one. */
    private boolean isSplitPossible(TradingCalendar calendar, SpotAndTime now) {
        return calendar.closesBetween(now.spotMicros(), now.timeMicros() + LAST_TICKS_MICROS) > 0
                || actions.ahead().stream().anyMatch(action -> action.type() == InstrumentAction.Type.SPLIT);
    }

    /** Says whether the record changed anything. */
    boolean put(Contract contract, SpotAndTime now, boolean wasScheduled) {
        boolean isChange = terms.put(contract, now, wasScheduled);
        OptionQuote early = earlyQuotes.remove(contract.id());
        if (early != null) {
            onQuote(early, now);
        }
        return isChange;
    }

    void remove(String id) {
        terms.forget(id);
        quotes.remove(id);
        book.remove(id);
    }

    /** Says whether a live contract's quote has changed. */
    boolean onQuote(OptionQuote quote, SpotAndTime now) {
        Contract contract = book.find(quote.contractId());
        if (book.waitingBy(quote.contractId(), quote.timeMicros()) instanceof Contract inEffect
                && (contract == null || !LatestQuotes.areListedAlike(contract, inEffect))) {
            earlyQuotes.keep(quote);
            return false;
        }
        if (contract == null) {
            rejectUnknown(quote, now.timeMicros());
            return false;
        }
        if (history.wasRestatedAfter(contract.id(), quote.timeMicros())) {
            return false; // It is for terms that the contract no longer has.
        }
        double itsSpot =
                quote.timeMicros() < now.spotMicros() ? spots.spotAt(quote.timeMicros(), now.spot()) : Double.NaN;
        return quotes.offer(new ContractQuote(contract, quote, itsSpot), now.timeMicros());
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
    void onTick(long timeMicros, double price, SpotAndTime before) {
        quotes.settleBefore(timeMicros, before.spotMicros(), before.spot(), price);
        doubts.onMove(before.spot(), price, book.live());
        if (book.isEmpty()) {
            spots.clear();
        } else {
            spots.add(before.spotMicros(), before.spot());
        }
    }

    /** Returns the spot, as it was before any actions that are taken back. */
    double rewind(long toMicros, SpotAndTime now) {
        quotes.removeAfter(toMicros);
        spots.clear();
        if (unknownQuoteDueMicros > toMicros) {
            unknownQuoteDueMicros = toMicros;
            saveNotes();
        }
        return takeBackAfter(toMicros, now, false);
    }

    /** What came of declaring an action. */
    record Declared(double spot, boolean explainsMove) {}

    Declared declare(InstrumentAction action, SpotAndTime now) {
        InstrumentAction taken = actions.takenLike(action);
        boolean isRepeat = taken == null
                ? action.type() == InstrumentAction.Type.SPLIT && action.atMicros() == inheritedSplitMicros
                : taken.value() == action.value() || action.type() == InstrumentAction.Type.ROLL;
        if (isRepeat) {
            return new Declared(now.spot(), false);
        }
        if (action.atMicros() <= now.spotMicros()) {
            return new Declared(now.spot(), declareLate(action, taken, now));
        }
        // A clock or a tick outside the hours has passed it, but no price rests on it yet, so it can still be
        // corrected.
        double spot = taken == null ? now.spot() : takeBackAfter(action.atMicros() - 1, now, true);
        if (!actions.declare(action)) {
            rejects.accept(
                    RejectReason.TOO_MANY_ACTIONS,
                    "The symbol already has " + ActionSchedule.MOST + " actions ahead. Cancel some.");
        }
        if (now.hasSpot()) {
            rejectImpossibleDividends(spot);
        }
        return new Declared(spot, false);
    }

    /** Says whether the action explains a doubt. */
    private boolean declareLate(InstrumentAction action, @Nullable InstrumentAction taken, SpotAndTime now) {
        String name = "The " + inWords(action);
        if (taken != null) {
            if (action.changesTerms()) {
                terms.forgetHistories();
            }
            rejects.accept(
                    RejectReason.LATE_ACTION,
                    name + " has been taken with the value " + taken.value() + ", and the ticks have passed it, so it"
                            + " cannot be changed. If contracts now have wrong terms, send them again.");
            return false;
        }
        if (action.isCancellation()) {
            return false;
        }
        if (action.type() == InstrumentAction.Type.SPLIT && terms.applyLate(action, now)) {
            spots.clear();
            actions.noteTaken(action, Restatement.of(action).inverse().spot(now.spot()));
            return true;
        }
        if (now.spotMicros() - action.atMicros() < ActionSchedule.RECENT_MICROS) {
            rejects.accept(
                    RejectReason.LATE_ACTION,
                    name + " came after the ticks had passed its time, so its move has counted as a return. "
                            + (action.changesTerms()
                                    ? "No contract is held back for such a move. Send the contracts again in their new terms."
                                    : "Declare actions ahead of their time."));
        }
        return false;
    }

    /** Takes the next action. Before the first tick there are no old prices, so contracts are taken to have the new terms. */
    InstrumentAction takeAction(SpotAndTime now) {
        InstrumentAction action = actions.poll();
        if (!now.hasSpot()) {
            actions.noteTaken(action, Double.NaN);
        } else if (ActionSchedule.usesUp(action, now.spot())) {
            rejectImpossible(action, now.spot());
            return new InstrumentAction(InstrumentAction.Type.DIVIDEND, action.atMicros(), 0);
        } else {
            quotes.settleBefore(action.atMicros(), now.spotMicros(), now.spot(), ContractQuote.SPOT_LOST);
            spots.clear();
            terms.apply(action, now);
            actions.noteTaken(action, now.spot());
        }
        return action;
    }

    /** Ticks since a mere dividend have the true price, whatever their time. */
    private double takeBackAfter(long timeMicros, SpotAndTime now, boolean hasPassed) {
        double spot = now.spot();
        boolean changesUnits = false;
        for (ActionSchedule.Taken taken : actions.takeBackAfter(timeMicros)) {
            if (!Double.isNaN(taken.spotBefore())) {
                terms.takeBack(taken.action(), taken.spotBefore(), hasPassed);
                changesUnits |= taken.action().changesTerms();
                spot = changesUnits || now.spotMicros() < taken.action().atMicros() ? taken.spotBefore() : spot;
            }
        }
        return spot;
    }

    /** A dividend is judged once a live contract's price would rest on it, as the spot may be far higher by a later one. */
    void rejectImpossibleDividends(double spot) {
        for (InstrumentAction dividend : actions.removeDividendsAbove(spot, book.lastExpiryMicros())) {
            rejectImpossible(dividend, spot);
        }
    }

    private void rejectImpossible(InstrumentAction dividend, double spot) {
        rejects.accept(
                RejectReason.INVALID_ACTION,
                "The " + inWords(dividend) + " pays " + dividend.value() + ", which would use up the whole price of "
                        + spot + ". Give it in the price's units, such as pounds and not pence, and declare it again.");
    }

    /** What a user should know of the actions. */
    Optional<String> warning(SpotAndTime now) {
        return actions.dividendThatLooksSpecial(now)
                .map(
                        dividend -> "The " + inWords(dividend) + " pays " + dividend.value()
                                + ", which is so much of the price that it looks special. If strikes fall by it, cancel it and"
                                + " declare a SPECIAL_DIVIDEND, or after its time send the contracts again in their new terms.");
    }

    private static String inWords(InstrumentAction action) {
        return action.type().name().toLowerCase(Locale.ROOT).replace('_', ' ') + " of "
                + Micros.toInstant(action.atMicros());
    }

    private void saveNotes() {
        changed.put(NOTES_PART, out -> out.putLong(inheritedSplitMicros).putLong(unknownQuoteDueMicros));
    }

    void restorePart(String name, int version, ByteBuffer in) {
        if (name.equals(NOTES_PART)) {
            inheritedSplitMicros = in.getLong();
            unknownQuoteDueMicros = in.getLong();
        } else if (name.startsWith(LatestQuotes.PREFIX)) {
            quotes.restorePart(name, in);
        } else if (name.startsWith(LastImpliedSigmas.PREFIX)) {
            quotes.lastSigmas.restorePart(name, in);
        } else if (name.startsWith(EarlyQuotes.PREFIX)) {
            earlyQuotes.restorePart(name, in);
        } else if (name.startsWith(SpotHistory.PREFIX)) {
            spots.restorePart(in);
        } else if (name.startsWith(ActionSchedule.PREFIX) || name.startsWith(ActionSchedule.TAKEN_PREFIX)) {
            actions.restorePart(name, in);
        } else if (name.startsWith(SuspectedSplits.PREFIX)) {
            doubts.restorePart(name, version, in);
        } else if (name.startsWith(TermsHistory.PREFIX)) {
            history.restorePart(name, in);
        } else {
            book.restorePart(name, version, in);
        }
    }
}
