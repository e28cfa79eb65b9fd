package io.kappa.pipeline.price;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.fields.Checks;
import io.kappa.pipeline.fields.RejectReason;
import java.time.Instant;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Predicate;

/**
 * Keeps the live contracts, their quotes and their hedges in the same units as the spot, in whatever order an action, the
 * move of the price and the contracts' new terms arrive. None of this trades anything.
 */
final class ContractRestater {
    private final ContractRegistry book;
    private final LatestQuotes quotes;
    private final SuspectedSplits doubts;
    private final TermsHistory history;
    private final Predicate<SpotAndTime> isSplitPossible;
    private final PriceListener listener;
    private final BiConsumer<RejectReason, String> rejects;

    ContractRestater(
            ContractRegistry book,
            LatestQuotes quotes,
            SuspectedSplits doubts,
            TermsHistory history,
            Predicate<SpotAndTime> isSplitPossible,
            PriceListener listener,
            BiConsumer<RejectReason, String> rejects) {
        this.book = book;
        this.quotes = quotes;
        this.doubts = doubts;
        this.history = history;
        this.isSplitPossible = isSplitPossible;
        this.listener = listener;
        this.rejects = rejects;
    }

    /**
     * Takes a contract's record, and says whether it changed anything.
     *
     * @param wasScheduled whether the record has waited for its time, and so was written before the latest ticks
     */
    boolean put(Contract sent, SpotAndTime now, boolean wasScheduled) {
        Contract before = book.find(sent.id());
        boolean isSameSeries = before != null
                && now.hasSpot()
                && before.type() == sent.type()
                && before.expiry().equals(sent.expiry());
        if (before == null || !isSameSeries) {
            replace(sent);
            return true;
        }
        double ratio = before.strike() / sent.strike();
        if (Checks.looksRestated(Math.log(ratio)) && doubts.isExplainedBy(sent.id(), ratio, now.spot())) {
            takeNewTerms(before, sent, now.spot(), now);
            return true;
        }
        Contract contract;
        try {
            contract = hasStrikeOf(before, sent) ? sent : history.inTodaysTerms(sent);
        } catch (IllegalArgumentException e) {
            rejectUnrestatable(sent, e);
            return false;
        }
        if (hasStrikeOf(before, contract)) {
            return amend(before, TermsHistory.withTermsAsOf(contract, before.effectiveFrom()), wasScheduled);
        }
        // With no doubt, a split that is large enough to raise one has yet to reach the price.
        boolean isAheadOfPrice = Checks.looksRestated(Math.log(ratio));
        if (contract.equals(sent)
                && !doubts.holds(sent.id())
                && showsSplit(before, sent)
                && (!isAheadOfPrice || isSplitPossible.test(now))) {
            double spotOfTerms = isAheadOfPrice ? Restatement.split(ratio).spot(now.spot()) : now.spot();
            takeNewTerms(before, sent, spotOfTerms, now);
            if (isAheadOfPrice) {
                doubts.awaitSplit(sent.id(), spotOfTerms);
            }
        } else {
            replace(contract);
        }
        return true;
    }

    private boolean hasStrikeOf(Contract live, Contract sent) {
        return live.strike() == sent.strike()
                || (history.wasRestated(live.id()) && Checks.areRoundedAlike(live.strike(), sent.strike()));
    }

    /** Whether the multiplier or the position has grown just as the strike has shrunk. */
    private static boolean showsSplit(Contract before, Contract after) {
        double ratio = before.strike() / after.strike();
        return before.multiplier() == after.multiplier()
                ? Checks.looksLikeSplit(ratio) && Checks.areNearlyEqual(after.position() / before.position(), ratio)
                : Checks.areNearlyEqual(after.multiplier() / before.multiplier(), ratio);
    }

    /** Another option takes the id. */
    private void replace(Contract contract) {
        forget(contract.id());
        book.put(contract);
        quotes.onChange(contract);
    }

    /** The same option comes again. That confirms its terms, unless it is a change that was scheduled before the doubt. */
    private boolean amend(Contract before, Contract after, boolean wasScheduled) {
        boolean isChange = !after.equals(before);
        boolean endsDoubt = doubts.holds(after.id()) && !(wasScheduled && isChange);
        if (endsDoubt) {
            doubts.clear(after.id());
        }
        if (isChange) {
            book.put(after);
            quotes.restate(after, Restatement.NONE, quoted -> false);
            boolean coversAsMuch = Checks.areNearlyEqual(after.multiplier(), before.multiplier())
                    || Checks.areNearlyEqual(
                            after.position() * after.multiplier(), before.position() * before.multiplier());
            if (history.wasRestated(after.id()) && coversAsMuch) {
                listener.onRestated(before, after, Restatement.NONE);
            }
        }
        return endsDoubt
                || (isChange && !(history.wasRestated(after.id()) && TermsHistory.differOnlyByRounding(before, after)));
    }

    /** The contract comes in the terms of a split that nobody has declared. */
    private void takeNewTerms(Contract before, Contract after, double spotOfTerms, SpotAndTime now) {
        double ratio = before.strike() / after.strike();
        if (Checks.isSplitRatio(ratio)) {
            history.add(before, new InstrumentAction(InstrumentAction.Type.SPLIT, now.spotMicros(), ratio));
        }
        doubts.clear(after.id());
        store(before, after, Restatement.split(ratio), hasSpotBeforeSplit(ratio, spotOfTerms, now));
    }

    /** Where the time of a split is not to be trusted, a quote's own spot shows which side of it the quote lies on. */
    private static Predicate<ContractQuote> hasSpotBeforeSplit(double ratio, double spotAfter, SpotAndTime now) {
        return quoted -> {
            double itsSpot = Double.isNaN(quoted.spot()) ? now.spot() : quoted.spot();
            return Math.abs(Math.log(itsSpot / spotAfter / ratio)) < Math.abs(Math.log(itsSpot / spotAfter));
        };
    }

    /** Takes an action at its time. A contract that is effective from then on has the new terms already. */
    void apply(InstrumentAction action, SpotAndTime now) {
        double spotAfter = Restatement.of(action).spot(now.spot());
        for (Contract contract : List.copyOf(book.live())) {
            if (action.type() == InstrumentAction.Type.SPLIT && doubts.hasTermsFor(contract.id(), spotAfter)) {
                doubts.clear(contract.id());
            } else if (!allowsFor(contract, action)) {
                restate(contract, action, now.spot(), isBefore(action));
            }
        }
    }

    private static boolean allowsFor(Contract contract, InstrumentAction action) {
        return contract.effectiveFrom() != null && Micros.of(contract.effectiveFrom()) >= action.atMicros();
    }

    private static Predicate<ContractQuote> isBefore(InstrumentAction action) {
        return quoted -> quoted.quote().timeMicros() < action.atMicros();
    }

    /** Takes a split that the ticks have passed, for the contracts whose doubt it explains. Says whether there were any. */
    boolean applyLate(InstrumentAction split, SpotAndTime now) {
        List<Contract> explained = book.live().stream()
                .filter(contract -> Checks.looksRestated(Math.log(split.value()))
                        && doubts.isExplainedBy(contract.id(), split.value(), now.spot()))
                .toList();
        for (Contract contract : explained) {
            doubts.clear(contract.id());
            restate(contract, split, now.spot() * split.value(), hasSpotBeforeSplit(split.value(), now.spot(), now));
        }
        return !explained.isEmpty();
    }

    private void restate(
            Contract contract, InstrumentAction action, double spotBefore, Predicate<ContractQuote> isOld) {
        Restatement change = Restatement.of(action);
        if (!action.changesTerms()) {
            doubts.restate(contract.id(), change);
            quotes.restate(contract, change, isOld);
            return;
        }
        Contract after;
        try {
            after = requireHedgeable(TermsHistory.restated(contract, action));
        } catch (IllegalArgumentException e) {
            rejectUnrestatable(contract, e);
            doubts.suspect(contract.id(), spotBefore);
            return;
        }
        history.add(contract, action);
        doubts.restate(contract.id(), change);
        store(contract, after, change, isOld);
    }

    /**
     * Takes an action back. A contract that came after it keeps its terms.
     *
     * @param hasPassed whether the action's time has truly come, so that any such contract has the new terms
     */
    void takeBack(InstrumentAction action, double spotBefore, boolean hasPassed) {
        Restatement inverse = Restatement.of(action).inverse();
        for (Contract contract : List.copyOf(book.live())) {
            if (!action.changesTerms()) {
                doubts.restate(contract.id(), inverse);
                quotes.restate(contract, inverse, isBefore(action));
                continue;
            }
            Contract earlier;
            try {
                earlier = history.takeBack(contract, action);
            } catch (IllegalArgumentException e) {
                rejectUnrestatable(contract, e);
                earlier = null;
            }
            if (earlier != null) {
                doubts.restate(contract.id(), inverse);
                store(contract, earlier, inverse, isBefore(action));
            } else if (hasPassed && !allowsFor(contract, action)) {
                Contract dated = TermsHistory.withTermsAsOf(contract, earlierOf(action, contract));
                book.put(dated);
                quotes.onChange(dated);
            } else if (!hasPassed && allowsFor(contract, action) && action.type() == InstrumentAction.Type.SPLIT) {
                doubts.awaitSplit(contract.id(), Restatement.of(action).spot(spotBefore));
            }
        }
    }

    /** The action's time, or the last one at which the contract can take effect. */
    private static Instant earlierOf(InstrumentAction action, Contract contract) {
        return Micros.toInstant(Math.min(action.atMicros(), Micros.of(contract.expiry()) - 1));
    }

    /** From now on, records are taken as they are written. */
    void forgetHistories() {
        book.live().forEach(contract -> history.forget(contract.id()));
    }

    void forget(String id) {
        doubts.clear(id);
        history.forget(id);
    }

    private void store(Contract before, Contract after, Restatement change, Predicate<ContractQuote> hasOldUnits) {
        book.put(after);
        quotes.restate(after, change, hasOldUnits);
        listener.onRestated(before, after, change);
    }

    /** A position needs a secondary option, whose strike has the same limits as any other. */
    static Contract requireHedgeable(Contract contract) {
        if (contract.position() != 0) {
            Checks.requirePositive("the secondary option's strike", contract.secondaryStrike());
        }
        return contract;
    }

    private void rejectUnrestatable(Contract contract, IllegalArgumentException cause) {
        rejects.accept(
                RejectReason.INVALID_CONTRACT,
                "Contract \"" + contract.id() + "\" cannot be restated for a split or a special dividend: "
                        + cause.getMessage() + ". Send it again in its new terms.");
    }
}
