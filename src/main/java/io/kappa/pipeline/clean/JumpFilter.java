package io.kappa.pipeline.clean;

import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.clean.HeldTicks.Held;
import io.kappa.pipeline.fields.Checks;
import io.kappa.pipeline.fields.RejectReason;
import io.kappa.pipeline.state.ChangedParts;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.LongToDoubleFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Holds a price that jumps until the next ticks show what it was: a bad print if they come back, a real move if they
 * stay. An instrument's first price has nothing to be compared with, so it waits for one tick that agrees with it.
 */
final class JumpFilter {
    private static final double NO_PRICE = 0;

    /** A jump stands once this many ticks, itself included, have stayed away from the old price. */
    private static final int CONFIRMING_TICKS = 4;

    /** Ticks that share a time are often one event, so it takes this many of them. */
    private static final int CONFIRMING_TICKS_AT_ONE_TIME = 32;

    /** A bar's close has stood for a while, so a one-minute bar may move this many times as far, and a longer one more. */
    private static final double BAR_TRUST = 3;

    /** Bars that have stayed away for this long confirm a jump, however few they are. */
    private static final long CONFIRMING_BARS_MICROS = 3 * Micros.PER_MINUTE;

    /** A tick has come back if it keeps less than this share of the jump. */
    private static final double COME_BACK_SHARE = 1.0 / 3;

    /** A close allows a price to move as far as this much trading would. */
    private static final double CLOSE_AS_TRADING_SECONDS = 600;

    private final TradingCalendar calendar;
    private final double deviations;
    private final Supplier<@Nullable InstrumentAction> schedule;
    private final CleanOutput output;
    final BarSpacing bars = new BarSpacing();
    private final UsualMoves usual = new UsualMoves();
    final HeldTicks held;

    private double level = NO_PRICE;
    private long levelSinceMicros;

    /** How many times its usual variance rate the instrument is expected to have at each time. */
    LongToDoubleFunction expectedActivity = timeMicros -> 1;

    /** The schedule's next action as it was last seen, which saves a look at each tick. */
    private @Nullable InstrumentAction nextAction;

    JumpFilter(
            TradingCalendar calendar,
            double deviations,
            Supplier<@Nullable InstrumentAction> schedule,
            CleanOutput output,
            ChangedParts changed) {
        this.held = new HeldTicks("held-prices", changed);
        this.calendar = calendar;
        this.deviations = deviations;
        this.schedule = schedule;
        this.output = output;
    }

    /** Takes ticks in time order. */
    void offer(long timeMicros, double price) {
        bars.add(timeMicros);
        if (held.isEmpty() && level != NO_PRICE && follow(timeMicros, price)) {
            output.accept(timeMicros, price);
        } else {
            examine(new Held(timeMicros, price, false));
        }
    }

    /** Moves the level to this price, unless that would be a jump. */
    private boolean follow(long timeMicros, double price) {
        if (price != level) {
            double move = UsualMoves.between(price, level);
            double limit = deviations * usual.perChange();
            if (move > limit && isBeyondExpectation(move, timeMicros)) {
                return false;
            }
            usual.learnChange(move < limit ? move : limit);
            level = price;
            levelSinceMicros = timeMicros;
        }
        usual.learnPrice(timeMicros, price);
        return true;
    }

    private boolean isBeyondExpectation(double move, long timeMicros) {
        double limit = deviations * usual.over(allowanceSeconds(levelSinceMicros, timeMicros));
        if (move <= limit) {
            return false;
        }
        boolean isTrusted = bars.minutes() > 0
                && !wasClosed(levelSinceMicros, timeMicros)
                && !Checks.looksRestated(Math.log1p(move));
        double trust = isTrusted ? BAR_TRUST * Math.sqrt(bars.minutes()) : 1;
        return move > limit * trust * Math.sqrt(Math.max(1, expectedActivity.applyAsDouble(timeMicros)));
    }

    /** The trading time in which a price could have moved as it can between these times. */
    private double allowanceSeconds(long fromMicros, long toMicros) {
        double seconds = calendar.tradingSecondsBetween(fromMicros, toMicros);
        return wasClosed(fromMicros, toMicros) ? seconds + CLOSE_AS_TRADING_SECONDS : seconds;
    }

    private boolean wasClosed(long fromMicros, long toMicros) {
        return calendar.tradingMicrosAt(toMicros) - calendar.tradingMicrosAt(fromMicros) < toMicros - fromMicros;
    }

    private void examine(Held tick) {
        if (level == NO_PRICE) {
            seekFirstLevel(tick);
            return;
        }
        if (!held.isEmpty() && contradicts(tick, held.first())) {
            learnFromJump();
            held.removeAll().forEach(print -> reject(print, "and the next ticks did not follow it"));
        }
        if (held.isEmpty() && follow(tick.timeMicros(), tick.price())) {
            accept(tick);
            return;
        }
        held.add(tick);
        boolean oneTime = tick.timeMicros() == held.first().timeMicros();
        boolean barsAgree =
                bars.minutes() > 1 && tick.timeMicros() - held.first().timeMicros() >= CONFIRMING_BARS_MICROS;
        if (barsAgree || held.size() >= (oneTime ? CONFIRMING_TICKS_AT_ONE_TIME : CONFIRMING_TICKS)) {
            learnFromJump();
            output.announceJump(held.first().timeMicros());
            restartFromFirstHeld();
        }
    }

    private boolean contradicts(Held tick, Held jump) {
        if (Math.log(tick.price() / level) / Math.log(jump.price() / level) < COME_BACK_SHARE) {
            return true;
        }
        // After a close the price may be away from the old level for reasons of its own, so it must be near the jump.
        return wasClosed(jump.timeMicros(), tick.timeMicros())
                && UsualMoves.between(tick.price(), jump.price())
                        > deviations * usual.over(allowanceSeconds(jump.timeMicros(), tick.timeMicros()));
    }

    /** A jump teaches only as much as the limit. A rare one is soon forgotten, but frequent ones become usual. */
    private void learnFromJump() {
        usual.learnChange(deviations * usual.perChange());
    }

    private void seekFirstLevel(Held tick) {
        held.add(tick);
        for (int i = 0; i < held.size() - 1; i++) {
            if (UsualMoves.between(tick.price(), held.get(i).price()) <= deviations * usual.perChange()) {
                level = held.get(i).price();
                for (int before = 0; before < i; before++) {
                    reject(held.removeFirst(), "where the instrument's first ticks settled");
                }
                acceptFirstHeld();
                if (UsualMoves.between(held.first().price(), level) > usual.perChange()) {
                    // With no usual move to judge by, this one is let through but kept out of the variance.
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
        Held first = held.removeFirst();
        level = first.price();
        levelSinceMicros = first.timeMicros();
        usual.startMinute(first.timeMicros(), first.price());
        accept(first);
    }

    /**
     * Time moves on, so the ticks held up to then cannot wait. They are rejected, but still bear witness: a real jump is
     * confirmed as soon as it would have been.
     */
    void settleUpTo(long timeMicros) {
        if (held.isEmpty() || held.first().timeMicros() > timeMicros) {
            return;
        }
        if (level == NO_PRICE) {
            restartFromFirstHeld();
        }
        List<Held> waiting = held.removeAll();
        for (Held tick : waiting) {
            boolean overdue = tick.timeMicros() <= timeMicros;
            if (overdue) {
                reject(tick, "and time moved on before enough ticks confirmed it");
            }
            held.add(new Held(tick.timeMicros(), tick.price(), overdue || tick.rejected()));
        }
    }

    /** Call before each input, as actions may have been declared since the last. */
    void noteActions() {
        output.runs().flush();
        nextAction = schedule.get();
    }

    /** The prices after an action are judged against the level that it leaves. */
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

    /** Pricing what came before a dividend may have shown it to be impossible. */
    private boolean isStillNext(InstrumentAction action) {
        noteActions();
        return action.equals(nextAction);
    }

    private void pass(InstrumentAction action) {
        output.passAction(action);
        noteActions();
        if (level != NO_PRICE) {
            level = action.restate(level);
            usual.startMinute(action.atMicros(), level);
        }
        held.removeAll().stream()
                .filter(tick -> tick.timeMicros() >= action.atMicros())
                .forEach(this::examine);
    }

    private void accept(Held tick) {
        if (!tick.rejected()) {
            output.accept(tick.timeMicros(), tick.price());
        }
    }

    private void reject(Held tick, String evidence) {
        if (!tick.rejected()) {
            String detail = "The price " + tick.price() + " lies far from " + level + ", " + evidence
                    + ". If such prices are real, raise the jump-deviations setting.";
            output.reject(RejectReason.BAD_PRINT, detail, tick.timeMicros(), tick.price());
        }
    }

    void saveHead(ByteBuffer out) {
        out.putDouble(level).putLong(levelSinceMicros);
        usual.save(out);
    }

    void restoreHead(ByteBuffer in) {
        level = in.getDouble();
        levelSinceMicros = in.getLong();
        usual.restore(in);
    }

    void restoreLevel(double earlier) {
        level = earlier;
        usual.startMinute(levelSinceMicros, level);
    }

    void rewind(long toMicros) {
        held.removeAll();
        levelSinceMicros = Math.min(levelSinceMicros, toMicros);
        usual.startMinute(toMicros, level);
    }
}
