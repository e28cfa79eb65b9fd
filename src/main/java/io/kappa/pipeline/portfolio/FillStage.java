package io.kappa.pipeline.portfolio;

import io.kappa.pipeline.Contract;
import io.kappa.pipeline.Fill;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.Orders;
import io.kappa.pipeline.contracts.ContractRegistry;
import io.kappa.pipeline.contracts.SuspectedSplits;
import io.kappa.pipeline.fields.RejectReason;
import io.kappa.pipeline.fields.RejectSink;
import io.kappa.pipeline.fields.SpotAndTime;
import io.kappa.pipeline.schedule.ActionSchedule;
import io.kappa.pipeline.schedule.Restatement;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Takes fills into the {@link Ledger}, in any order and any number of times. A fill is in the units of its own time, so one that
 * comes late is restated for the actions since. One that cannot be booked yet waits, and is never dropped.
 */
public final class FillStage {
    private final Ledger ledger;
    private final FillLog log;
    private final ActionSchedule schedule;
    private final ContractRegistry contracts;
    private final SuspectedSplits splits;
    private final RejectSink rejects;

    public FillStage(
            Ledger ledger,
            ActionSchedule schedule,
            ContractRegistry contracts,
            SuspectedSplits splits,
            RejectSink rejects) {
        this.ledger = ledger;
        this.schedule = schedule;
        this.contracts = contracts;
        this.splits = splits;
        this.rejects = rejects;
        log = ledger.fills;
    }

    /** Says whether it changed anything. */
    public boolean onFill(Fill fill, SpotAndTime now) {
        FillLog.Entry known = log.find(fill.id());
        if (known != null && known.fill().equals(fill)) {
            return false;
        }
        if (known == null && log.mayBeForgotten(fill.timeMicros())) {
            return refuse(
                    fill,
                    "is older than the ids that kappa keeps (those of " + FillLog.KEPT_DAYS
                            + " days), so it may be a repeat. If it is not, send the difference as a new fill with today's time.");
        }
        FillLog.Effect effect =
                isSameTrade(known, fill) ? Objects.requireNonNull(known).effect() : effectOf(fill, now);
        if (effect == null && log.waitingCount() >= FillLog.MOST_WAITING) {
            return refuse(
                    fill,
                    "cannot be booked yet, and " + FillLog.MOST_WAITING
                            + " others wait already. Send their contracts and a tick, and then this fill again.");
        }
        if (known != null) {
            book(known, -1, now);
        }
        book(new FillLog.Entry(fill, effect), 1, now);
        log.put(fill, effect);
        log.noteLast(fill.id());
        if (effect == null && isUnknown(fill)) {
            rejects.reject(
                    RejectReason.UNKNOWN_CONTRACT,
                    "The fill \"" + fill.id() + "\" names the contract \"" + fill.contractId()
                            + "\", which is not live. The fill is"
                            + " kept, and nothing is ordered, until you send that contract, correct the fill, or bust it.");
        }
        if (now.hasSpot()) {
            log.forgetOld(now.timeMicros());
        }
        return true;
    }

    /** A correction of the price, the size or the fee has shared the fate of its original. A bust has not. */
    private static boolean isSameTrade(FillLog.@Nullable Entry known, Fill fill) {
        return known != null
                && known.effect() != null
                && known.fill().quantity() != 0
                && known.fill().timeMicros() == fill.timeMicros()
                && Objects.equals(known.fill().contractId(), fill.contractId());
    }

    private boolean refuse(Fill fill, String why) {
        rejects.reject(RejectReason.INVALID_FILL, "The fill \"" + fill.id() + "\" " + why);
        return false;
    }

    /** For an order that is taken to fill at once. Nobody can correct it, so its id is not kept. */
    public void assume(Orders orders, SpotAndTime now) {
        for (Orders.Leg leg : orders.legs()) {
            String account = Objects.requireNonNullElse(leg.contractId(), Ledger.SHARES);
            double multiplier =
                    leg.contractId() == null ? 1 : contracts.get(account).multiplier();
            ledger.gains.moveTo(now.spotMicros());
            ledger.trade(account, leg.quantity(), -leg.quantity() * multiplier * leg.price());
        }
        log.noteLast("assumed-" + orders.sequence());
    }

    /** Books the waiting fills that now can be. Says whether there were any. */
    public boolean bookWaiting(SpotAndTime now) {
        int before = log.waitingCount();
        for (Fill fill : log.waiting()) {
            FillLog.Effect effect = effectOf(fill, now);
            if (effect != null) {
                book(new FillLog.Entry(fill, effect), 1, now);
                log.put(fill, effect);
            }
        }
        return log.waitingCount() < before;
    }

    /** An action of this time is about to be taken back, so the fills in its units must wait for it again. */
    public void unbookFrom(long timeMicros, SpotAndTime now) {
        for (FillLog.Entry entry : log.bookedFrom(timeMicros)) {
            book(entry, -1, now);
            log.put(entry.fill(), null);
        }
    }

    /** A bust takes its fee with it. */
    private void book(FillLog.Entry entry, int sign, SpotAndTime now) {
        Fill fill = entry.fill();
        FillLog.Effect effect = entry.effect();
        if (effect != null && fill.quantity() != 0) {
            ledger.gains.moveTo(now.spotMicros());
            ledger.trade(FillLog.accountOf(fill), sign * fill.quantity() * effect.held(), sign * effect.cashOf(fill));
        }
    }

    /** Null while it must wait: for a spot, its contract, an action before it, or the end of a doubt about the units. */
    private FillLog.@Nullable Effect effectOf(Fill fill, SpotAndTime now) {
        if (fill.quantity() == 0) {
            return new FillLog.Effect(0, 0, 0);
        }
        InstrumentAction next = schedule.next();
        if (!now.hasSpot() || (next != null && next.atMicros() <= fill.timeMicros())) {
            return null;
        }
        String id = fill.contractId();
        if (id == null) {
            return ledger.areSharesInDoubt() ? null : ofShares(fill);
        }
        Contract contract = ledger.termsOf(id);
        Settlements.Settlement settled = ledger.settlements.of(id);
        if (settled != null && (contract == null || fill.timeMicros() <= settled.expiryMicros())) {
            FillLog.Effect untilExpiry = ofOption(fill, settled.multiplier(), settled.expiryMicros());
            return new FillLog.Effect(untilExpiry.multiplier(), 0, untilExpiry.held() * settled.payoff());
        }
        return contract == null || splits.isInDoubt(id) ? null : ofOption(fill, contract.multiplier(), Long.MAX_VALUE);
    }

    private FillLog.Effect ofShares(Fill fill) {
        double held = 1;
        double paid = 0;
        for (InstrumentAction action : schedule.takenAfter(fill.timeMicros())) {
            Restatement units = Restatement.of(action);
            held *= units.newUnitsPerOld();
            paid += held * units.cashPerUnit();
        }
        return new FillLog.Effect(1, held, paid);
    }

    private FillLog.Effect ofOption(Fill fill, double multiplierSince, long untilMicros) {
        double held = 1;
        double multiplier = multiplierSince;
        for (InstrumentAction action : schedule.takenAfter(fill.timeMicros())) {
            if (action.type() == InstrumentAction.Type.SPLIT && action.atMicros() <= untilMicros) {
                held *= action.splitsIntoWholeOptions() ? Math.rint(action.value()) : 1;
                multiplier /= action.splitsIntoWholeOptions() ? 1 : action.value();
            }
        }
        return new FillLog.Effect(multiplier, held, 0);
    }

    private boolean isUnknown(Fill fill) {
        String id = fill.contractId();
        return id != null
                && ledger.termsOf(id) == null
                && ledger.settlements.of(id) == null
                && contracts.waitingBy(id, Long.MAX_VALUE) == null;
    }

    /** Why the ledger may not show all that is held, if it may not. */
    public List<String> staleWarnings() {
        List<String> warnings = new ArrayList<>(0);
        if (ledger.areSharesInDoubt()) {
            warnings.add(
                    "The price has moved as a split would move it, so the number of shares is in doubt. Declare the split, or"
                            + " one of 1 if there was none.");
        }
        if (log.waitingCount() > 0) {
            Fill first = log.waiting().get(0);
            warnings.add("The fill \"" + first.id() + "\""
                    + (log.waitingCount() > 1 ? ", like " + (log.waitingCount() - 1) + " more," : "")
                    + " is not counted yet. It waits for "
                    + (isUnknown(first)
                            ? "its contract \"" + first.contractId() + "\"."
                            : "its contract's time, or for a split or a dividend."));
        }
        return warnings;
    }
}
