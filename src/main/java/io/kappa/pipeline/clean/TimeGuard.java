package io.kappa.pipeline.clean;

import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.clean.HeldTicks.HeldTick;
import io.kappa.pipeline.fields.RejectReason;
import io.kappa.pipeline.state.ChangedParts;
import java.nio.ByteBuffer;
import java.time.Duration;

/**
 * The first step of cleaning. It keeps the instrument's time, drops the ticks that are late or outside trading hours,
 * and gives the rest to the {@link JumpFilter}.
 *
 * <p>Time never goes back, so one wrong leap ahead would make every later tick late. A tick that leaps is therefore
 * held until later ones follow it, and the longer the leap, the more of them it takes. The very first tick is held too.
 */
final class TimeGuard {
    private static final long NEVER = Long.MIN_VALUE;
    private static final double ORDINARY_GAP_SECONDS = 60;
    private static final long MIN_CONTRADICTION_MICROS = 30 * Micros.PER_SECOND;

    /**
     * Feeds stop a little before a close and start a little after an open, so a gap across a close may be this much
     * longer.
     */
    private static final double ALLOWANCE_AROUND_CLOSE_SECONDS = 30 * 60;

    private static final long BROKER_LEEWAY_MICROS = 5 * Micros.PER_MINUTE;
    private static final double SHORT_LEAP_SECONDS = 3600;
    private static final Duration FAR_LEAP = Duration.ofDays(300);
    private static final long FAR_LEAP_MICROS = Micros.of(FAR_LEAP);

    /** The longest leap that a clock record can confirm when no other tick follows it. */
    private static final double LONE_LEAP_SESSIONS = 0.5;

    /**
     * How far a closing clock can lie past its last tick: the longest calibration interval plus the longest conflation.
     */
    private static final long CLOSING_CLOCK_REACH_MICROS = Micros.of(Duration.ofHours(25));

    // How many ticks it takes to make each kind of leap, the first included.
    private static final int TICKS_FOR_SHORT_LEAP = 2;
    private static final int TICKS_FOR_LONG_LEAP = 3;
    private static final int TICKS_FOR_FAR_LEAP = 8;

    private final TradingCalendar calendar;
    private final long latenessMicros;
    private final TradingHours hours;
    private final JumpFilter jumpFilter;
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
            JumpFilter jumpFilter,
            CleanOutput output,
            ChangedParts changed) {
        held = new HeldTicks("held-times", changed);
        calendar = settings.calendar();
        latenessMicros = Micros.of(settings.calibration().lateness());
        this.hours = hours;
        this.jumpFilter = jumpFilter;
        this.output = output;
    }

    void offer(long timeMicros, double price, boolean isConfirmed) {
        if (leapsPastBroker(timeMicros)) {
            output.reject(RejectReason.FUTURE_TIME, "The time " + pastBrokerMessage(timeMicros), timeMicros, price);
            return;
        }
        if (isConfirmed) {
            while (!held.isEmpty() && held.first().timeMicros() <= timeMicros) {
                pass(held.removeFirst());
            }
            pass(timeMicros, price);
            jumpFilter.confirmNewest(timeMicros, price);
            return;
        }
        if (held.isEmpty() ? ticksNeededToReach(timeMicros) == 1 : isLate(timeMicros)) {
            pass(timeMicros, price);
            return;
        }
        while (!held.isEmpty() && held.last().timeMicros() - timeMicros > toleranceMicros()) {
            reject(held.removeLast());
        }
        held.add(new HeldTick(timeMicros, price, false));
        passConfirmed();
    }

    /**
     * Whether this time leaps into the future by the broker's clock, which no number of ticks can confirm. A simulation
     * may still start ahead of that clock, or get there in ordinary steps.
     */
    private boolean leapsPastBroker(long timeMicros) {
        return timeMicros - BROKER_LEEWAY_MICROS > brokerMicros
                && nowMicros != NEVER
                && (newestTickMicros == NEVER ? nowMicros : newestTickMicros) - BROKER_LEEWAY_MICROS <= brokerMicros
                && calendar.tradingSecondsBetween(nowMicros, timeMicros) > ordinaryGap.seconds();
    }

    private String pastBrokerMessage(long timeMicros) {
        return Micros.toInstant(timeMicros) + " leaps past the broker's clock, which showed "
                + Micros.toInstant(brokerMicros) + ". Check the feed's clock, zone and time unit.";
    }

    double usualGapSeconds() {
        return ordinaryGap.usualSeconds();
    }

    /** Takes time back, drops the held ticks, and returns whether the instrument's time was later than this. */
    boolean rewind(long toMicros) {
        held.removeAll();
        boolean wasBeyond = nowMicros > toMicros;
        nowMicros = Math.min(nowMicros, toMicros);
        newestTickMicros = Math.min(newestTickMicros, toMicros);
        return wasBeyond;
    }

    /**
     * How far a tick may lag a held one without showing it to be wrong. Within this, the lagging tick is merely out of
     * order.
     */
    private long toleranceMicros() {
        return Math.max(latenessMicros, MIN_CONTRADICTION_MICROS);
    }

    private boolean isLate(long timeMicros) {
        return timeMicros + latenessMicros < nowMicros;
    }

    private int ticksNeededToReach(long timeMicros) {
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
        while (!held.isEmpty() && held.size() >= ticksNeededToReach(held.first().timeMicros())) {
            pass(held.removeFirst());
        }
    }

    private void pass(HeldTick tick) {
        if (tick.rejected()) {
            nowMicros = Math.max(nowMicros, tick.timeMicros());
        } else {
            pass(tick.timeMicros(), tick.price());
        }
    }

    private void pass(long timeMicros, double price) {
        jumpFilter.passActionsUpTo(timeMicros);
        if (!hours.isOpenAt(timeMicros)) {
            jumpFilter.settleUpTo(timeMicros - 1);
            output.passClosedHours(timeMicros);
        } else if (isLate(timeMicros)) {
            rejectLate(timeMicros, price);
        } else if (timeMicros < newestTickMicros) {
            output.acceptSuperseded();
        } else {
            learnGap(timeMicros);
            newestTickMicros = timeMicros;
            jumpFilter.offer(timeMicros, price);
        }
        nowMicros = Math.max(nowMicros, timeMicros);
    }

    /**
     * Only the first tick of each second is counted, so that bursts do not make the pauses between them look unusual.
     */
    private void learnGap(long timeMicros) {
        if (newestTickMicros != NEVER && timeMicros / Micros.PER_SECOND != newestTickMicros / Micros.PER_SECOND) {
            ordinaryGap.learn(Micros.toSeconds(timeMicros - newestTickMicros));
        }
    }

    /**
     * Takes a clock record, which confirms the held ticks that it has reached. A clock that itself leaps far is
     * refused.
     */
    void advanceTo(long timeMicros) {
        if (nowMicros == NEVER && !held.isEmpty() && held.first().timeMicros() <= timeMicros) {
            pass(held.removeFirst());
        }
        if (nowMicros == NEVER) {
            return; // Before the first tick, a clock cannot be checked and has no results to release.
        }
        if (leapsPastBroker(timeMicros)) {
            output.rejectClock(RejectReason.FUTURE_TIME, "The clock record for " + pastBrokerMessage(timeMicros));
            return;
        }
        while (!held.isEmpty() && isConfirmedByClock(held.first().timeMicros(), timeMicros)) {
            pass(held.removeFirst());
        }
        if (timeMicros - nowMicros > FAR_LEAP_MICROS || followsDoubtfulTick(timeMicros)) {
            refuseClock(timeMicros);
        } else {
            moveTo(timeMicros);
        }
    }

    /**
     * A file's closing clock is computed from its last tick, however wrong that is. So a clock confirms a far leap only
     * if another tick follows it too.
     */
    private boolean isConfirmedByClock(long tickMicros, long clockMicros) {
        // A rejected tick that is merely sent again does not confirm itself.
        boolean isFollowedByAnother = held.size() > 1
                && held.get(1).timeMicros() - tickMicros <= FAR_LEAP_MICROS
                && !(held.first().rejected() && held.get(1).timeMicros() == tickMicros);
        return tickMicros <= clockMicros && (isFollowedByAnother || isWithinReachAlone(tickMicros));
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
        // The feed has ended on a wrong time. Reject those ticks, but still release the results of the ones before.
        HeldTick last = held.last();
        held.removeAll().forEach(this::reject);
        // Keep the last one, so that it helps to confirm the leap if the feed does go on from there.
        held.add(new HeldTick(last.timeMicros(), last.price(), true));
        moveTo(nowMicros);
        moveTo(Math.max(nowMicros, output.settledMicros()));
    }

    private void moveTo(long timeMicros) {
        jumpFilter.passActionsUpTo(timeMicros);
        jumpFilter.settleUpTo(timeMicros);
        output.advanceTo(timeMicros);
        nowMicros = Math.max(nowMicros, timeMicros);
        passConfirmed();
    }

    private void reject(HeldTick tick) {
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
