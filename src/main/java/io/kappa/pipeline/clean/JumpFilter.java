package io.kappa.pipeline.clean;

import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.clean.HeldTicks.HeldTick;
import io.kappa.pipeline.fields.Checks;
import io.kappa.pipeline.fields.RejectReason;
import io.kappa.pipeline.state.ChangedParts;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.LongToDoubleFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Tells bad prints from real moves. A price that jumps is held until the next ticks show what it was: a bad print if
 * they come back, and a real move if they stay. An instrument's first price has nothing to be compared with, so it
 * waits for one tick that agrees with it.
 */
final class JumpFilter {
    private static final double NO_PRICE = 0;

    /** A jump is accepted once this many ticks, itself included, have stayed away from the old price. */
    private static final int CONFIRMING_TICKS = 4;

    /** Ticks that share a time often come from one event, so it takes this many of them to confirm a jump. */
    private static final int CONFIRMING_TICKS_AT_ONE_TIME = 32;

    /**
     * A bar's close has stood for a while, so it is trusted more than a tick. A bar of n minutes may move this times
     * sqrt(n) as far before it is held.
     */
    private static final double BAR_LIMIT_FACTOR = 3;

    /** Bars that have stayed away for this long confirm a jump, however few they are. */
    private static final long CONFIRMING_BARS_MICROS = 3 * Micros.PER_MINUTE;

    /** A tick has come back if it keeps less than this share of the jump. */
    private static final double COME_BACK_SHARE = 1.0 / 3;

    /** While the venue is closed, a price may move as far as it could in this much trading. */
    private static final double CLOSE_AS_TRADING_SECONDS = 600;

    private final TradingCalendar calendar;
    private final double jumpDeviations;
    private final Supplier<@Nullable InstrumentAction> schedule;
    private final CleanOutput output;
    final BarSpacing bars = new BarSpacing();
    private final UsualMoves usualMoves = new UsualMoves();
    final HeldTicks held;

    /** The last price that was believed, from which the next move is measured. */
    private double referencePrice = NO_PRICE;

    private long referenceSinceMicros;

    /** How many times its usual variance rate the instrument is expected to have at each time. */
    LongToDoubleFunction expectedActivity = timeMicros -> 1;

    /** A copy of the schedule's next action, so that the schedule need not be asked at each tick. */
    private @Nullable InstrumentAction nextAction;

    JumpFilter(
            TradingCalendar calendar,
            double jumpDeviations,
            Supplier<@Nullable InstrumentAction> schedule,
            CleanOutput output,
            ChangedParts changed) {
        this.held = new HeldTicks("held-prices", changed);
        this.calendar = calendar;
        this.jumpDeviations = jumpDeviations;
        this.schedule = schedule;
        this.output = output;
    }

    /** Takes ticks in time order. */
    void offer(long timeMicros, double price) {
        bars.add(timeMicros);
        if (held.isEmpty() && referencePrice != NO_PRICE && tryMoveReference(timeMicros, price)) {
            output.accept(timeMicros, price);
        } else {
            examine(new HeldTick(timeMicros, price, false));
        }
    }

    /** If this tick has just been held, it stands after all. Any that were held before it are bad prints. */
    void confirmNewest(long timeMicros, double price) {
        if (held.isEmpty() || !held.last().equals(new HeldTick(timeMicros, price, false))) {
            return;
        }
        while (held.size() > 1) {
            reject(held.removeFirst(), "and a confirmed tick came before enough others followed it");
        }
        if (referencePrice != NO_PRICE) {
            learnFromJump();
            output.announceJump(timeMicros);
        }
        acceptFirstHeld();
    }

    /** Makes this price the reference and returns true, unless the move to it is a jump. */
    private boolean tryMoveReference(long timeMicros, double price) {
        if (price != referencePrice) {
            double move = UsualMoves.between(price, referencePrice);
            double limit = jumpDeviations * usualMoves.perChange();
            if (move > limit && isBeyondExpectation(move, timeMicros)) {
                return false;
            }
            usualMoves.learnChange(move < limit ? move : limit);
            referencePrice = price;
            referenceSinceMicros = timeMicros;
        }
        usualMoves.learnPrice(timeMicros, price);
        return true;
    }

    /**
     * Whether a move is still too large after allowing for the time that it took, for bars, and for a busy time of day.
     */
    private boolean isBeyondExpectation(double move, long timeMicros) {
        double limit = jumpDeviations * usualMoves.over(allowanceSeconds(referenceSinceMicros, timeMicros));
        if (move <= limit) {
            return false;
        }
        boolean isOrdinaryBar = bars.barMinutes() > 0
                && !wasClosed(referenceSinceMicros, timeMicros)
                && !Checks.looksRestated(Math.log1p(move));
        double barFactor = isOrdinaryBar ? BAR_LIMIT_FACTOR * Math.sqrt(bars.barMinutes()) : 1;
        return move > limit * barFactor * Math.sqrt(Math.max(1, expectedActivity.applyAsDouble(timeMicros)));
    }

    /** The trading time between these times, plus an allowance if the venue closed in between. */
    private double allowanceSeconds(long fromMicros, long toMicros) {
        double seconds = calendar.tradingSecondsBetween(fromMicros, toMicros);
        return wasClosed(fromMicros, toMicros) ? seconds + CLOSE_AS_TRADING_SECONDS : seconds;
    }

    private boolean wasClosed(long fromMicros, long toMicros) {
        return calendar.tradingMicrosAt(toMicros) - calendar.tradingMicrosAt(fromMicros) < toMicros - fromMicros;
    }

    private void examine(HeldTick tick) {
        if (referencePrice == NO_PRICE) {
            seekFirstReference(tick);
            return;
        }
        if (!held.isEmpty() && contradicts(tick, held.first())) {
            learnFromJump();
            held.removeAll().forEach(print -> reject(print, "and the next ticks did not follow it"));
        }
        if (held.isEmpty() && tryMoveReference(tick.timeMicros(), tick.price())) {
            accept(tick);
            return;
        }
        held.add(tick);
        boolean sharesFirstTime = tick.timeMicros() == held.first().timeMicros();
        boolean barsAgree =
                bars.barMinutes() > 1 && tick.timeMicros() - held.first().timeMicros() >= CONFIRMING_BARS_MICROS;
        if (barsAgree || held.size() >= (sharesFirstTime ? CONFIRMING_TICKS_AT_ONE_TIME : CONFIRMING_TICKS)) {
            learnFromJump();
            output.announceJump(held.first().timeMicros());
            restartFromFirstHeld();
        }
    }

    /** Whether a later tick shows that the held jump was a bad print. */
    private boolean contradicts(HeldTick tick, HeldTick jump) {
        if (Math.log(tick.price() / referencePrice) / Math.log(jump.price() / referencePrice) < COME_BACK_SHARE) {
            return true;
        }
        // After a close, the price may have left the old one for reasons of its own. So the tick supports the jump only
        // if it lies near it.
        return wasClosed(jump.timeMicros(), tick.timeMicros())
                && UsualMoves.between(tick.price(), jump.price())
                        > jumpDeviations * usualMoves.over(allowanceSeconds(jump.timeMicros(), tick.timeMicros()));
    }

    /**
     * A jump enters the usual move capped at the limit. So a rare one is soon forgotten, but frequent ones become
     * usual.
     */
    private void learnFromJump() {
        usualMoves.learnChange(jumpDeviations * usualMoves.perChange());
    }

    /**
     * Starts from the first held tick that a later one agrees with. If too many disagree, it starts from the oldest.
     */
    private void seekFirstReference(HeldTick tick) {
        held.add(tick);
        for (int i = 0; i < held.size() - 1; i++) {
            if (UsualMoves.between(tick.price(), held.get(i).price()) <= jumpDeviations * usualMoves.perChange()) {
                referencePrice = held.get(i).price();
                for (int before = 0; before < i; before++) {
                    reject(held.removeFirst(), "where the instrument's first ticks settled");
                }
                acceptFirstHeld();
                if (UsualMoves.between(held.first().price(), referencePrice) > usualMoves.perChange()) {
                    // No usual move is known yet, so this move is accepted but kept out of the variance.
                    output.announceJump(held.first().timeMicros());
                }
                held.removeAll().forEach(this::examine);
                return;
            }
        }
        if (held.size() >= CONFIRMING_TICKS) {
            restartFromFirstHeld();
        }
    }

    /** Accepts the first held tick, and judges the others afresh against it. */
    private void restartFromFirstHeld() {
        acceptFirstHeld();
        held.removeAll().forEach(this::examine);
    }

    private void acceptFirstHeld() {
        HeldTick first = held.removeFirst();
        referencePrice = first.price();
        referenceSinceMicros = first.timeMicros();
        usualMoves.startMinute(first.timeMicros(), first.price());
        accept(first);
    }

    /**
     * Rejects the ticks held up to this time, since time is moving past them. They stay in the list and count towards a
     * confirmation, so that a real jump is confirmed no later than it would have been.
     */
    void settleUpTo(long timeMicros) {
        if (held.isEmpty() || held.first().timeMicros() > timeMicros) {
            return;
        }
        if (referencePrice == NO_PRICE) {
            restartFromFirstHeld();
        }
        List<HeldTick> waiting = held.removeAll();
        for (HeldTick tick : waiting) {
            boolean overdue = tick.timeMicros() <= timeMicros;
            if (overdue) {
                reject(tick, "and time moved on before enough ticks confirmed it");
            }
            held.add(new HeldTick(tick.timeMicros(), tick.price(), overdue || tick.rejected()));
        }
    }

    /** Call before each input, as actions may have been declared since the last. */
    void refreshNextAction() {
        output.forwarder().flush();
        nextAction = schedule.get();
    }

    /**
     * Passes on the actions that are due by this time. Each restates the reference price, so that a split is no jump.
     */
    void passActionsUpTo(long timeMicros) {
        while (nextAction != null && nextAction.atMicros() <= timeMicros) {
            InstrumentAction action = nextAction;
            if (isStillNext(action)) {
                settleUpTo(action.atMicros() - 1);
                output.advanceTo(action.atMicros() - 1);
            }
            if (isStillNext(action)) {
                pass(action);
            }
        }
    }

    /**
     * Sending on the ticks before a dividend can remove it from the schedule, if their prices show it to be impossible.
     */
    private boolean isStillNext(InstrumentAction action) {
        refreshNextAction();
        return action.equals(nextAction);
    }

    private void pass(InstrumentAction action) {
        output.passAction(action);
        refreshNextAction();
        if (referencePrice != NO_PRICE) {
            referencePrice = action.restate(referencePrice);
            usualMoves.startMinute(action.atMicros(), referencePrice);
        }
        held.removeAll().stream()
                .filter(tick -> tick.timeMicros() >= action.atMicros())
                .forEach(this::examine);
    }

    private void accept(HeldTick tick) {
        if (!tick.rejected()) {
            output.accept(tick.timeMicros(), tick.price());
        }
    }

    private void reject(HeldTick tick, String evidence) {
        if (!tick.rejected()) {
            String detail = "The price " + tick.price() + " lies far from " + referencePrice + ", " + evidence
                    + ". If such prices are real, raise the jump-deviations setting.";
            output.reject(RejectReason.BAD_PRINT, detail, tick.timeMicros(), tick.price());
        }
    }

    void saveHead(ByteBuffer out) {
        out.putDouble(referencePrice).putLong(referenceSinceMicros);
        usualMoves.save(out);
    }

    void restoreHead(ByteBuffer in) {
        referencePrice = in.getDouble();
        referenceSinceMicros = in.getLong();
        usualMoves.restore(in);
    }

    void restoreReference(double earlier) {
        referencePrice = earlier;
        usualMoves.startMinute(referenceSinceMicros, referencePrice);
    }

    void rewind(long toMicros) {
        held.removeAll();
        referenceSinceMicros = Math.min(referenceSinceMicros, toMicros);
        usualMoves.startMinute(toMicros, referencePrice);
    }
}
