package io.kappa.pipeline.clean;

import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.clean.HeldTicks.Held;
import io.kappa.pipeline.fields.RejectReason;
import io.kappa.pipeline.state.ChangedParts;
import java.nio.ByteBuffer;
import java.time.Duration;

/**
 * Keeps an instrument's time, and sorts out the ticks that are late or outside trading hours.
 *
 * <p>Time never goes back, so one wrong leap would make every later tick late. A tick that leaps is therefore held
 * until later ones follow it: the longer the leap, the more of them. So is the very first tick.
 */
final class TimeGuard {
    private static final long NEVER = Long.MIN_VALUE;
    private static final double ORDINARY_GAP_SECONDS = 60;
    private static final long MIN_CONTRADICTION_MICROS = 30 * Micros.PER_SECOND;

    /** Feeds stop a little before a close and start a little after an open. */
    private static final double ALLOWANCE_AROUND_CLOSE_SECONDS = 30 * 60;

    private static final long BROKER_LEEWAY_MICROS = 5 * Micros.PER_MINUTE;
    private static final double SHORT_LEAP_SECONDS = 3600;
    private static final Duration FAR_LEAP = Duration.ofDays(300);
    private static final long FAR_LEAP_MICROS = Micros.of(FAR_LEAP);

    /** The furthest that a clock can vouch for a tick that no other follows. */
    private static final double LONE_LEAP_SESSIONS = 0.5;

    /** The longest interval between calibrations, and the longest conflation. */
    private static final long CLOSING_CLOCK_REACH_MICROS = Micros.of(Duration.ofHours(25));

    // How many ticks it takes to make each kind of leap, the first included.
    private static final int TICKS_FOR_SHORT_LEAP = 2;
    private static final int TICKS_FOR_LONG_LEAP = 3;
    private static final int TICKS_FOR_FAR_LEAP = 8;

    private final TradingCalendar calendar;
    private final long latenessMicros;
    private final TradingHours hours;
    private final JumpFilter prices;
    private final CleanOutput output;
    private final GapLimit ordinaryGap = new GapLimit(ORDINARY_GAP_SECONDS);
    final HeldTicks held;

    /** The time of the newest tick or clock. */
    private long nowMicros = NEVER;

    private long newestTickMicros = NEVER;

    /** When the broker took the input that is being judged. */
    long brokerMicros = CleanStage.NO_BROKER;

    TimeGuard(
            InstrumentSettings settings,
            TradingHours hours,
            JumpFilter prices,
            CleanOutput output,
            ChangedParts changed) {
        held = new HeldTicks("held-times", changed);
        calendar = settings.calendar();
        latenessMicros = Micros.of(settings.calibration().lateness());
        this.hours = hours;
        this.prices = prices;
        this.output = output;
    }

    void offer(long timeMicros, double price) {
        if (leapsPastBroker(timeMicros)) {
            output.reject(RejectReason.FUTURE_TIME, "The time " + pastBroker(timeMicros), timeMicros, price);
            return;
        }
        if (held.isEmpty() ? ticksToReach(timeMicros) == 1 : isLate(timeMicros)) {
            pass(timeMicros, price);
            return;
        }
        while (!held.isEmpty() && held.last().timeMicros() - timeMicros > toleranceMicros()) {
            reject(held.removeLast());
        }
        held.add(new Held(timeMicros, price, false));
        passConfirmed();
    }

    /** No number of ticks can vouch for the future. A simulation gets ahead of the broker in ordinary steps, or starts there. */
    private boolean leapsPastBroker(long timeMicros) {
        return timeMicros - BROKER_LEEWAY_MICROS > brokerMicros
                && nowMicros != NEVER
                && (newestTickMicros == NEVER ? nowMicros : newestTickMicros) - BROKER_LEEWAY_MICROS <= brokerMicros
                && calendar.tradingSecondsBetween(nowMicros, timeMicros) > ordinaryGap.seconds();
    }

    private String pastBroker(long timeMicros) {
        return Micros.toInstant(timeMicros) + " leaps past the broker's clock, which showed "
                + Micros.toInstant(brokerMicros) + ". Check the feed's clock, zone and time unit.";
    }

    double usualGapSeconds() {
        return ordinaryGap.usualSeconds();
    }

    /** Says whether the instrument's time lay beyond. */
    boolean rewind(long toMicros) {
        held.removeAll();
        boolean wasBeyond = nowMicros > toMicros;
        nowMicros = Math.min(nowMicros, toMicros);
        newestTickMicros = Math.min(newestTickMicros, toMicros);
        return wasBeyond;
    }

    /** How far a tick may lag a held one without contradicting it. Closer than this, it is the one out of place. */
    private long toleranceMicros() {
        return Math.max(latenessMicros, MIN_CONTRADICTION_MICROS);
    }

    private boolean isLate(long timeMicros) {
        return timeMicros + latenessMicros < nowMicros;
    }

    private int ticksToReach(long timeMicros) {
        if (nowMicros == NEVER) {
            return TICKS_FOR_SHORT_LEAP;
        }
        long leapMicros = timeMicros - nowMicros;
        if (leapMicros <= ordinaryGap.seconds() * Micros.PER_SECOND) {
            return 1;
        }
        if (leapMicros > FAR_LEAP_MICROS) {
            return TICKS_FOR_FAR_LEAP;
        }
        double tradingSeconds = calendar.tradingSecondsBetween(nowMicros, timeMicros);
        boolean reopens = tradingSeconds < Micros.toSeconds(leapMicros) && hours.isOpenAt(timeMicros);
        if (tradingSeconds <= ordinaryGap.seconds() + (reopens ? ALLOWANCE_AROUND_CLOSE_SECONDS : 0)) {
            return 1;
        }
        return tradingSeconds <= SHORT_LEAP_SECONDS ? TICKS_FOR_SHORT_LEAP : TICKS_FOR_LONG_LEAP;
    }

    private void passConfirmed() {
        while (!held.isEmpty() && held.size() >= ticksToReach(held.first().timeMicros())) {
            pass(held.removeFirst());
        }
    }

    private void pass(Held tick) {
        if (tick.rejected()) {
            nowMicros = Math.max(nowMicros, tick.timeMicros());
        } else {
            pass(tick.timeMicros(), tick.price());
        }
    }

    private void pass(long timeMicros, double price) {
        prices.passActionsUpTo(timeMicros);
        if (!hours.isOpenAt(timeMicros)) {
            prices.settleUpTo(timeMicros - 1);
            output.passClosedHours(timeMicros);
        } else if (isLate(timeMicros)) {
            rejectLate(timeMicros, price);
        } else if (timeMicros < newestTickMicros) {
            output.acceptSuperseded();
        } else {
            learnGap(timeMicros);
            newestTickMicros = timeMicros;
            prices.offer(timeMicros, price);
        }
        nowMicros = Math.max(nowMicros, timeMicros);
    }

    /** Only a second's first tick teaches, so that bursts do not make the pauses between them look long. */
    private void learnGap(long timeMicros) {
        if (newestTickMicros != NEVER && timeMicros / Micros.PER_SECOND != newestTickMicros / Micros.PER_SECOND) {
            ordinaryGap.learn(Micros.toSeconds(timeMicros - newestTickMicros));
        }
    }

    /** A clock confirms the held ticks that it has reached. One that itself leaps far is refused. */
    void advanceTo(long timeMicros) {
        if (nowMicros == NEVER && !held.isEmpty() && held.first().timeMicros() <= timeMicros) {
            pass(held.removeFirst());
        }
        if (nowMicros == NEVER) {
            return; // There is no tick to judge it by, and none whose results it could bring out.
        }
        if (leapsPastBroker(timeMicros)) {
            output.rejectClock(RejectReason.FUTURE_TIME, "The clock record for " + pastBroker(timeMicros));
            return;
        }
        while (!held.isEmpty() && isBorneOutByClock(held.first().timeMicros(), timeMicros)) {
            pass(held.removeFirst());
        }
        if (timeMicros - nowMicros > FAR_LEAP_MICROS || followsDoubtfulTick(timeMicros)) {
            refuseClock(timeMicros);
        } else {
            moveTo(timeMicros);
        }
    }

    /** A file's closing clock follows its last tick however wrong that is, so it cannot vouch for a lone far one. */
    private boolean isBorneOutByClock(long tickMicros, long clockMicros) {
        // A rejected tick that is merely sent again is no company.
        boolean hasCompany = held.size() > 1
                && held.get(1).timeMicros() - tickMicros <= FAR_LEAP_MICROS
                && !(held.first().rejected() && held.get(1).timeMicros() == tickMicros);
        return tickMicros <= clockMicros && (hasCompany || isWithinReachAlone(tickMicros));
    }

    private boolean isWithinReachAlone(long tickMicros) {
        return calendar.tradingSecondsBetween(nowMicros, tickMicros)
                <= LONE_LEAP_SESSIONS * calendar.tradingSecondsPerSession();
    }

    /** Whether the clock may have taken its time from a held tick, as a closing one does. */
    private boolean followsDoubtfulTick(long clockMicros) {
        return !held.isEmpty()
                && !held.last().rejected()
                && held.first().timeMicros() <= clockMicros
                && clockMicros - held.last().timeMicros() <= CLOSING_CLOCK_REACH_MICROS;
    }

    private void refuseClock(long timeMicros) {
        if (held.isEmpty() || held.last().rejected()) {
            output.rejectClock(
                    RejectReason.FUTURE_TIME,
                    "The clock record for " + Micros.toInstant(timeMicros) + " lies more than " + FAR_LEAP.toDays()
                            + " days after the instrument's time, " + Micros.toInstant(nowMicros)
                            + ". If it is right, get there in shorter steps.");
            return;
        }
        // The feed has ended on a wrong time. Its last results are still owed.
        Held last = held.last();
        held.removeAll().forEach(this::reject);
        // Should the feed go on from there after all, its next tick has company.
        held.add(new Held(last.timeMicros(), last.price(), true));
        moveTo(nowMicros);
        moveTo(Math.max(nowMicros, output.settledMicros()));
    }

    private void moveTo(long timeMicros) {
        prices.passActionsUpTo(timeMicros);
        prices.settleUpTo(timeMicros);
        output.advanceTo(timeMicros);
        nowMicros = Math.max(nowMicros, timeMicros);
        passConfirmed();
    }

    private void reject(Held tick) {
        if (tick.rejected()) {
            return;
        }
        output.reject(
                RejectReason.FUTURE_TIME,
                "The time " + Micros.toInstant(tick.timeMicros())
                        + " lies ahead of the ticks around it. Check the feed's clock and time unit.",
                tick.timeMicros(),
                tick.price());
    }

    private void rejectLate(long timeMicros, double price) {
        output.reject(
                RejectReason.LATE,
                "The tick arrived when the instrument's time had reached " + Micros.toInstant(nowMicros)
                        + ". Send each symbol's ticks in time order, or raise the lateness setting.",
                timeMicros,
                price);
    }

    void saveHead(ByteBuffer out) {
        out.putLong(nowMicros).putLong(newestTickMicros);
        ordinaryGap.save(out);
    }

    void restoreHead(ByteBuffer in) {
        nowMicros = in.getLong();
        newestTickMicros = in.getLong();
        ordinaryGap.restore(in);
    }
}
