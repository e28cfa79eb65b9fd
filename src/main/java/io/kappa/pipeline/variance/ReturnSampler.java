package io.kappa.pipeline.variance;

import io.kappa.calendar.Micros;
import io.kappa.calendar.Session;
import io.kappa.calendar.TradingCalendar;
import io.kappa.calendar.TradingPeriod;
import io.kappa.pipeline.clean.GapLimit;
import io.kappa.pipeline.fields.Checks;
import io.kappa.pipeline.state.StateBytes;
import java.nio.ByteBuffer;

/**
 * Turns each second's last price into returns, and adds them to the open pane. A <em>run</em> is a series of prices
 * with no close, outage, frozen price or outsize move in it, and no return reaches from one run into the next.
 *
 * <p>Only the next change of price tells a quiet spell from a frozen feed, so the grids are filled up to the last
 * change and no further.
 */
final class ReturnSampler {
    private static final long NEVER = Long.MIN_VALUE;
    private static final int PANE_SECONDS = 300;

    /**
     * A close-to-open return is left out if more than this share of a session around it had no ticks, or a frozen
     * price.
     */
    private static final double MAX_UNSEEN_SESSION = 0.25;

    private final TradingCalendar calendar;
    private final OpenPane pane;
    private final PaneWindow window;
    private final OutsizeMoveDetector outsize;

    /** The longest ordinary time without a tick. */
    private final GapLimit silenceLimit;

    /** The longest ordinary time without a change of price. */
    private final GapLimit stillnessLimit;

    private long sessionCloseMicros = NEVER;
    private long periodCloseMicros = NEVER;
    private long tickSecond = NEVER;
    private long changeSecond;
    private double logPrice;

    /** The sum of the log moves across actions. It is taken off every log price, so that an action leaves no return. */
    private double logOffset;

    private boolean followsAction;

    ReturnSampler(
            TradingCalendar calendar,
            double outageSeconds,
            OpenPane pane,
            PaneWindow window,
            OutsizeMoveDetector outsize) {
        this.outsize = outsize;
        this.calendar = calendar;
        this.pane = pane;
        this.window = window;
        silenceLimit = new GapLimit(outageSeconds);
        stillnessLimit = new GapLimit(outageSeconds);
    }

    /** The first whole second at or after this time, which is when a tick's price is first sampled. */
    static long secondOf(long timeMicros) {
        return -Math.floorDiv(-timeMicros, Micros.PER_SECOND);
    }

    /** Whether a price at this time would be the first after a close or an outage, so that no return ends at it. */
    boolean followsBreak(long timeMicros) {
        boolean closed = timeMicros > periodCloseMicros && periodAt(timeMicros).openMicros() != periodCloseMicros;
        return closed || secondOf(timeMicros) - tickSecond > silenceLimit.seconds();
    }

    void sample(long timeMicros, double price) {
        long second = secondOf(timeMicros);
        if (second <= tickSecond) {
            return; // This second has already been sampled.
        }
        logOffset = followsAction && tickSecond != NEVER ? Math.log(price) - logPrice : logOffset;
        double newLogPrice = followsAction && tickSecond != NEVER ? logPrice : Math.log(price) - logOffset;
        boolean broken = followsBreak(timeMicros);
        if (broken) {
            finishRun();
        }
        if (timeMicros > periodCloseMicros) {
            enterPeriod(timeMicros, newLogPrice);
        } else {
            silenceLimit.learn((double) (second - tickSecond));
        }
        if (broken) {
            startRun(second, newLogPrice);
        } else {
            continueRun(second, newLogPrice);
        }
        tickSecond = second;
        followsAction = false;
        if (pane.seconds() >= PANE_SECONDS) {
            window.add(pane.close());
        }
    }

    private void startRun(long second, double newLogPrice) {
        outsize.restart(second, newLogPrice);
        pane.forgetPrices();
        moveTo(second, newLogPrice);
    }

    private void continueRun(long second, double newLogPrice) {
        pane.addTickGap(second - tickSecond);
        if (newLogPrice == logPrice) {
            return;
        }
        long stillSeconds = second - changeSecond;
        if (stillSeconds > stillLimitSeconds()) {
            outsize.restart(second, newLogPrice);
            pane.forgetPrices();
        } else if (outsize.breaksRun(second, newLogPrice)) {
            pane.forgetPrices();
        } else {
            pane.samplePrice(logPrice, changeSecond, second - 1);
            pane.addPriceChangeGap(stillSeconds);
        }
        stillnessLimit.learn((double) stillSeconds);
        moveTo(second, newLogPrice);
    }

    private void finishRun() {
        if (tickSecond != NEVER && tickSecond - changeSecond <= stillLimitSeconds()) {
            pane.samplePrice(logPrice, changeSecond, tickSecond);
        }
    }

    private double stillLimitSeconds() {
        return Math.max(stillnessLimit.seconds(), silenceLimit.seconds());
    }

    private void moveTo(long second, double newLogPrice) {
        pane.samplePrice(newLogPrice, second - 1, second);
        changeSecond = second;
        logPrice = newLogPrice;
    }

    private void enterPeriod(long timeMicros, double newLogPrice) {
        TradingPeriod period = periodAt(timeMicros);
        if (timeMicros > sessionCloseMicros) {
            Session session = calendar.sessionAtOrAfter(timeMicros);
            if (tickSecond != NEVER) {
                window.add(pane.close());
                measureOvernight(session, timeMicros, newLogPrice - logPrice);
            }
            window.startSession();
            sessionCloseMicros = session.closeMicros();
        }
        periodCloseMicros = period.closeMicros();
    }

    private void measureOvernight(Session session, long timeMicros, double logReturn) {
        double unseenSeconds = calendar.tradingSecondsBetween(changeSecond * Micros.PER_SECOND, timeMicros);
        if (!followsAction
                && session.openMicros() > sessionCloseMicros
                && unseenSeconds <= MAX_UNSEEN_SESSION * calendar.tradingSecondsPerSession()
                && !Checks.looksRestated(logReturn)) {
            pane.setOvernightReturn(logReturn);
        }
    }

    private TradingPeriod periodAt(long timeMicros) {
        for (TradingPeriod period : calendar.sessionAtOrAfter(timeMicros).periods()) {
            if (period.contains(timeMicros)) {
                return period;
            }
        }
        // Only a calendar that was edited while this price waited in a store can lead here.
        return new TradingPeriod(timeMicros, timeMicros);
    }

    /** Makes the move to the next price count as no return, because an action causes it. */
    void skipNextMove() {
        followsAction = true;
    }

    void rewind() {
        window.add(pane.close());
        outsize.forgetAnchor();
        outsize.forgetLastMove();
        tickSecond = NEVER;
        sessionCloseMicros = NEVER;
        periodCloseMicros = NEVER;
    }

    void save(ByteBuffer out) {
        out.putLong(sessionCloseMicros).putLong(periodCloseMicros);
        out.putLong(tickSecond).putLong(changeSecond).putDouble(logPrice);
        silenceLimit.save(out);
        stillnessLimit.save(out);
    }

    void restore(ByteBuffer in) {
        sessionCloseMicros = in.getLong();
        periodCloseMicros = in.getLong();
        tickSecond = in.getLong();
        changeSecond = in.getLong();
        logPrice = in.getDouble();
        silenceLimit.restore(in);
        stillnessLimit.restore(in);
    }

    void saveActions(ByteBuffer out) {
        StateBytes.putFlag(out.putDouble(logOffset), followsAction);
    }

    void restoreActions(ByteBuffer in) {
        logOffset = in.getDouble();
        followsAction = StateBytes.flag(in);
    }
}
