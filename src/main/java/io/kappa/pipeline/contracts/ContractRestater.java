package io.kappa.pipeline.contracts;

import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.contracts.TermsChange.QuoteTest;
import io.kappa.pipeline.fields.Checks;
import io.kappa.pipeline.fields.RejectReason;
import io.kappa.pipeline.fields.RejectSink;
import io.kappa.pipeline.fields.SpotAndTime;
import io.kappa.pipeline.schedule.ActionSchedule;
import io.kappa.pipeline.schedule.Restatement;
import io.kappa.pipeline.state.ChangedParts;
import io.kappa.pipeline.state.PartOwner;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;

/**
 * Keeps the live contracts in the same units as the spot, in whatever order an action, the move of the price and the
 * contracts' new terms arrive. Every change to a live contract goes through here. Where it is still the same option
 * afterwards, a {@link TermsChange} says so, and then nothing need be traded.
 */
public final class ContractRestater implements PartOwner {
    /** A spot this near a close may be the session's last. */
    private static final long LAST_TICKS_MICROS = 15 * Micros.PER_MINUTE;

    private final TradingCalendar calendar;
    private final ActionSchedule schedule;
    private final ContractRegistry registry;
    private final SuspectedSplits doubts;
    private final TermsHistory history;
    private final Consumer<TermsChange> changes;
    private final RejectSink rejects;

    public ContractRestater(
            TradingCalendar calendar,
            ActionSchedule schedule,
            ContractRegistry registry,
            SuspectedSplits doubts,
            ChangedParts changed,
            Consumer<TermsChange> changes,
            RejectSink rejects) {
        this.calendar = calendar;
        this.schedule = schedule;
        this.registry = registry;
        this.doubts = doubts;
        this.history = new TermsHistory(changed);
        this.changes = changes;
        this.rejects = rejects;
    }

    /**
     * Takes a contract's record, and says whether it changed anything.
     *
     * @param wasScheduled whether the record has waited for its time, and so was written before the latest ticks
     */
    public boolean put(Contract sent, SpotAndTime now, boolean wasScheduled) {
        Contract before = registry.find(sent.id());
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
            return amend(before, contract.withEffectiveFrom(before.effectiveFrom()), wasScheduled);
        }
        // With no doubt, a split that is large enough to raise one has yet to reach the price.
        boolean isAheadOfPrice = Checks.looksRestated(Math.log(ratio));
        if (contract.equals(sent)
                && !doubts.isInDoubt(sent.id())
                && showsSplit(before, sent)
                && (!isAheadOfPrice || isSplitPossible(now))) {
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

    /** Whether a split is declared, or the spot is one of a session's last, so that the next tick may show one. */
    private boolean isSplitPossible(SpotAndTime now) {
        return calendar.closesBetween(now.spotMicros(), now.timeMicros() + LAST_TICKS_MICROS) > 0
                || schedule.hasSplitAhead();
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
        registry.put(contract);
    }

    /** The same option comes again. That confirms its terms, unless it is a change that was scheduled before the doubt. */
    private boolean amend(Contract before, Contract after, boolean wasScheduled) {
        boolean isChange = !after.equals(before);
        boolean endsDoubt = doubts.isInDoubt(after.id()) && !(wasScheduled && isChange);
        if (endsDoubt) {
            doubts.clear(after.id());
        }
        if (isChange) {
            registry.put(after);
            boolean coversAsMuch = Checks.areNearlyEqual(after.multiplier(), before.multiplier())
                    || Checks.areNearlyEqual(
                            after.position() * after.multiplier(), before.position() * before.multiplier());
            boolean movesHedge = history.wasRestated(after.id()) && coversAsMuch;
            changes.accept(new TermsChange(before, after, Restatement.NONE, QuoteTest.NEVER, movesHedge));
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
    private static QuoteTest hasSpotBeforeSplit(double ratio, double spotAfter, SpotAndTime now) {
        return (timeMicros, spot) -> {
            double itsSpot = Double.isNaN(spot) ? now.spot() : spot;
            return Math.abs(Math.log(itsSpot / spotAfter / ratio)) < Math.abs(Math.log(itsSpot / spotAfter));
        };
    }

    /** Takes an action at its time. A contract that is effective from then on has the new terms already. */
    public void apply(InstrumentAction action, SpotAndTime now) {
        double spotAfter = Restatement.of(action).spot(now.spot());
        for (Contract contract : List.copyOf(registry.live())) {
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

    private static QuoteTest isBefore(InstrumentAction action) {
        return (timeMicros, spot) -> timeMicros < action.atMicros();
    }

    /** Takes a split that the ticks have passed, for the contracts whose doubt it explains. Says whether there were any. */
    public boolean applyLate(InstrumentAction split, SpotAndTime now) {
        List<Contract> explained = registry.live().stream()
                .filter(contract -> Checks.looksRestated(Math.log(split.value()))
                        && doubts.isExplainedBy(contract.id(), split.value(), now.spot()))
                .toList();
        for (Contract contract : explained) {
            doubts.clear(contract.id());
            restate(contract, split, now.spot() * split.value(), hasSpotBeforeSplit(split.value(), now.spot(), now));
        }
        return !explained.isEmpty();
    }

    private void restate(Contract contract, InstrumentAction action, double spotBefore, QuoteTest isOld) {
        Restatement change = Restatement.of(action);
        if (!action.changesTerms()) {
            doubts.restate(contract.id(), change);
            changes.accept(new TermsChange(contract, contract, change, isOld, false));
            return;
        }
        Contract after;
        try {
            after = ContractAdmission.requireHedgeable(contract.after(action));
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
    public void takeBack(InstrumentAction action, double spotBefore, boolean hasPassed) {
        Restatement inverse = Restatement.of(action).inverse();
        for (Contract contract : List.copyOf(registry.live())) {
            if (!action.changesTerms()) {
                doubts.restate(contract.id(), inverse);
                changes.accept(new TermsChange(contract, contract, inverse, isBefore(action), false));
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
                registry.put(contract.withEffectiveFrom(earlierOf(action, contract)));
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
    public void forgetHistories() {
        registry.live().forEach(contract -> history.forget(contract.id()));
    }

    /** Whether something dated at this time is for terms that the contract no longer has. */
    public boolean wasRestatedAfter(String id, long timeMicros) {
        return history.wasRestatedAfter(id, timeMicros);
    }

    /** For a contract that has ended. */
    public void remove(String id) {
        forget(id);
        registry.remove(id);
    }

    private void forget(String id) {
        doubts.clear(id);
        history.forget(id);
    }

    private void store(Contract before, Contract after, Restatement change, QuoteTest hasOldUnits) {
        registry.put(after);
        changes.accept(new TermsChange(before, after, change, hasOldUnits, true));
    }

    @Override
    public void restorePart(String name, int version, ByteBuffer in) {
        history.restorePart(name, in);
    }

    private void rejectUnrestatable(Contract contract, IllegalArgumentException cause) {
        rejects.reject(
                RejectReason.INVALID_CONTRACT,
                "Contract \"" + contract.id() + "\" cannot be restated for a split or a special dividend: "
                        + cause.getMessage() + ". Send it again in its new terms.");
    }
}
