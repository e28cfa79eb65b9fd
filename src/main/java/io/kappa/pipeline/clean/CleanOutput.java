package io.kappa.pipeline.clean;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.DropReason;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.fields.RejectReason;
import io.kappa.pipeline.state.ChangedParts;
import io.kappa.pipeline.state.StateBytes;
import java.nio.ByteBuffer;
import java.time.Instant;

/**
 * The last step of cleaning, to which {@link TimeGuard} and {@link JumpFilter} hand the ticks that they accept or
 * reject. It counts them, keeps what it sends on in time order, and adds a {@link Checkpoint} at each boundary of the
 * calibration interval that has something to report.
 */
final class CleanOutput {
    private static final long NEVER = Long.MIN_VALUE;
    private static final long NOT_DUE = Long.MAX_VALUE;

    /** An instrument that trades mostly outside its calendar reports its counts this often, so that users learn of it. */
    private static final long CLOSED_REPORT_MICROS = 15 * Micros.PER_MINUTE;

    private final String symbol;
    private final long intervalMicros;
    private final TradingHours hours;
    private final TickCounts counts;
    private final ChangedParts changed;
    private final TickForwarder forwarder;

    /** The time of the last tick or clock that was sent on. Nothing earlier may follow it. */
    private long sentMicros = NEVER;

    private long lastCheckpointMicros = NEVER;
    private long nextCheckpointMicros = NOT_DUE;
    private boolean hasNewTicks;
    private long spotMicros;
    private double spot;

    CleanOutput(
            String symbol,
            long intervalMicros,
            TradingHours hours,
            TickCounts counts,
            ChangedParts changed,
            CleanListener next) {
        this.changed = changed;
        this.forwarder = new TickForwarder(next);
        this.symbol = symbol;
        this.intervalMicros = intervalMicros;
        this.hours = hours;
        this.counts = counts;
    }

    void passAction(InstrumentAction action) {
        forwarder.flushedListener().onAction(action);
        spot = action.restate(spot);
    }

    TickForwarder forwarder() {
        return forwarder;
    }

    void accept(long timeMicros, double price) {
        if (timeMicros < sentMicros) {
            acceptBehindClock(price);
            return;
        }
        reportTicksBefore(timeMicros);
        if (!hasNewTicks) {
            nextCheckpointMicros = boundaryFor(timeMicros);
            hasNewTicks = true;
        }
        counts.countAccepted();
        sentMicros = timeMicros;
        spotMicros = timeMicros;
        spot = price;
        forwarder.add(timeMicros, price);
    }

    /**
     * Takes a tick from before a clock that has already been sent on. Its price is still the newest, so it is sent with
     * the clock's time, unless the venue has closed by then.
     */
    private void acceptBehindClock(double price) {
        if (hours.isOpenAt(sentMicros)) {
            accept(sentMicros, price);
        } else {
            acceptSuperseded();
        }
    }

    /** A good tick that a newer one has overtaken: it counts as accepted, but moves no price. */
    void acceptSuperseded() {
        counts.countAccepted();
    }

    void announceJump(long timeMicros) {
        reportTicksBefore(timeMicros);
        forwarder.flushedListener().onConfirmedJump();
    }

    void reject(RejectReason reason, String detail, long timeMicros, double price) {
        counts.countDropped(DropReason.valueOf(reason.name()), changed);
        Instant time = Micros.toInstant(timeMicros);
        Double finitePrice = Double.isFinite(price) ? price : null;
        forwarder
                .flushedListener()
                .onReject(new Reject(reason.name(), detail, symbol, time, finitePrice, null, null, null, null));
    }

    void rejectClock(RejectReason reason, String detail) {
        forwarder.flushedListener().onReject(reason.reject(detail, symbol));
    }

    /** Counts a tick outside trading hours, and moves time on to just before it. */
    void passClosedHours(long timeMicros) {
        if (timeMicros > nextCheckpointMicros
                && (hasNewTicks || nextCheckpointMicros >= lastCheckpointMicros + CLOSED_REPORT_MICROS)) {
            forwarder.flushedListener().onPause(nextCheckpointMicros);
            checkpoint();
        }
        sendClock(timeMicros - 1);
        counts.countDropped(DropReason.OUTSIDE_HOURS, changed);
        if (!hasNewTicks && counts.dropped(DropReason.OUTSIDE_HOURS) > counts.accepted()) {
            nextCheckpointMicros = boundaryFor(Math.max(timeMicros, sentMicros));
        }
    }

    void advanceTo(long timeMicros) {
        if (timeMicros >= nextCheckpointMicros) {
            forwarder.flushedListener().onPause(nextCheckpointMicros);
            checkpoint();
        }
        sendClock(timeMicros);
    }

    /**
     * How far time must move for the last results to appear: to the pending checkpoint, or else no further than it is.
     */
    long settledMicros() {
        return nextCheckpointMicros == NOT_DUE ? sentMicros : nextCheckpointMicros;
    }

    private void reportTicksBefore(long timeMicros) {
        if (timeMicros > nextCheckpointMicros && hasNewTicks) {
            checkpoint();
        }
    }

    private void sendClock(long timeMicros) {
        // A clock at the last tick's own time still says something: that no more ticks share that time.
        if (timeMicros >= sentMicros) {
            sentMicros = timeMicros;
            forwarder.flushedListener().onClock(timeMicros);
        }
    }

    /** The first boundary of the calibration interval at or after this time that has not had a checkpoint. */
    private long boundaryFor(long timeMicros) {
        return -Math.floorDiv(-Math.max(timeMicros, lastCheckpointMicros + 1), intervalMicros) * intervalMicros;
    }

    private void checkpoint() {
        boolean hasSpot = spot > 0;
        forwarder
                .flushedListener()
                .onCheckpoint(new Checkpoint(
                        nextCheckpointMicros,
                        hasSpot ? spot : null,
                        hasSpot ? Micros.toInstant(spotMicros) : null,
                        counts.accepted(),
                        counts.rejected(),
                        counts.droppedByName()));
        lastCheckpointMicros = nextCheckpointMicros;
        nextCheckpointMicros = NOT_DUE;
        hasNewTicks = false;
    }

    void rewind(long toMicros) {
        sentMicros = Math.min(sentMicros, toMicros);
        lastCheckpointMicros = Math.min(lastCheckpointMicros, toMicros);
        spotMicros = Math.min(spotMicros, toMicros);
        nextCheckpointMicros = NOT_DUE;
        hasNewTicks = false;
    }

    void restoreSpot(double earlier) {
        spot = earlier;
    }

    void saveHead(ByteBuffer out) {
        out.putLong(sentMicros).putLong(lastCheckpointMicros).putLong(nextCheckpointMicros);
        StateBytes.putFlag(out, hasNewTicks).putLong(spotMicros).putDouble(spot);
    }

    void restoreHead(ByteBuffer in) {
        sentMicros = in.getLong();
        lastCheckpointMicros = in.getLong();
        nextCheckpointMicros = in.getLong();
        hasNewTicks = StateBytes.flag(in);
        spotMicros = in.getLong();
        spot = in.getDouble();
    }
}
