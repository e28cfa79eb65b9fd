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
 * Where the clean stage's verdicts go. It counts them, keeps what it sends on in time order, and puts a checkpoint at
 * each boundary of the calibration interval that has something to report.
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
    private final TickRuns runs;

    private long sentMicros = NEVER;
    private long checkpointMicros = NEVER;
    private long dueMicros = NOT_DUE;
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
        this.runs = new TickRuns(next);
        this.symbol = symbol;
        this.intervalMicros = intervalMicros;
        this.hours = hours;
        this.counts = counts;
    }

    void passAction(InstrumentAction action) {
        runs.next().onAction(action);
        spot = action.restate(spot);
    }

    TickRuns runs() {
        return runs;
    }

    void accept(long timeMicros, double price) {
        if (timeMicros < sentMicros) {
            acceptBehindClock(price);
            return;
        }
        reportTicksBefore(timeMicros);
        if (!hasNewTicks) {
            dueMicros = boundaryFor(timeMicros);
            hasNewTicks = true;
        }
        counts.countAccepted();
        sentMicros = timeMicros;
        spotMicros = timeMicros;
        spot = price;
        runs.add(timeMicros, price);
    }

    /** The price is the newest there is, so it takes the clock's time, unless the venue has closed by then. */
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
        runs.next().onConfirmedJump();
    }

    void reject(RejectReason reason, String detail, long timeMicros, double price) {
        counts.countDropped(DropReason.valueOf(reason.name()), changed);
        Instant time = Micros.toInstant(timeMicros);
        Double finitePrice = Double.isFinite(price) ? price : null;
        runs.next().onReject(new Reject(reason.name(), detail, symbol, time, finitePrice, null, null, null, null));
    }

    void rejectClock(RejectReason reason, String detail) {
        runs.next().onReject(reason.reject(detail, symbol));
    }

    /** Counts a tick outside trading hours, and moves time on to just before it. */
    void passClosedHours(long timeMicros) {
        if (timeMicros > dueMicros && (hasNewTicks || dueMicros >= checkpointMicros + CLOSED_REPORT_MICROS)) {
            runs.next().onPause(dueMicros);
            checkpoint();
        }
        sendClock(timeMicros - 1);
        counts.countDropped(DropReason.OUTSIDE_HOURS, changed);
        if (!hasNewTicks && counts.dropped(DropReason.OUTSIDE_HOURS) > counts.accepted()) {
            dueMicros = boundaryFor(Math.max(timeMicros, sentMicros));
        }
    }

    void advanceTo(long timeMicros) {
        if (timeMicros >= dueMicros) {
            runs.next().onPause(dueMicros);
            checkpoint();
        }
        sendClock(timeMicros);
    }

    /** The time of the checkpoint that is waiting for time to move on, or of the last event if none is. */
    long settledMicros() {
        return dueMicros == NOT_DUE ? sentMicros : dueMicros;
    }

    private void reportTicksBefore(long timeMicros) {
        if (timeMicros > dueMicros && hasNewTicks) {
            checkpoint();
        }
    }

    private void sendClock(long timeMicros) {
        // A clock at the last tick's own time still says something: that no more ticks share that time.
        if (timeMicros >= sentMicros) {
            sentMicros = timeMicros;
            runs.next().onClock(timeMicros);
        }
    }

    private long boundaryFor(long timeMicros) {
        return -Math.floorDiv(-Math.max(timeMicros, checkpointMicros + 1), intervalMicros) * intervalMicros;
    }

    private void checkpoint() {
        boolean hasSpot = spot > 0;
        runs.next()
                .onCheckpoint(new Checkpoint(
                        dueMicros,
                        hasSpot ? spot : null,
                        hasSpot ? Micros.toInstant(spotMicros) : null,
                        counts.accepted(),
                        counts.rejected(),
                        counts.droppedByName()));
        checkpointMicros = dueMicros;
        dueMicros = NOT_DUE;
        hasNewTicks = false;
    }

    void rewind(long toMicros) {
        sentMicros = Math.min(sentMicros, toMicros);
        checkpointMicros = Math.min(checkpointMicros, toMicros);
        spotMicros = Math.min(spotMicros, toMicros);
        dueMicros = NOT_DUE;
        hasNewTicks = false;
    }

    void restoreSpot(double earlier) {
        spot = earlier;
    }

    void saveHead(ByteBuffer out) {
        out.putLong(sentMicros).putLong(checkpointMicros).putLong(dueMicros);
        StateBytes.putFlag(out, hasNewTicks).putLong(spotMicros).putDouble(spot);
    }

    void restoreHead(ByteBuffer in) {
        sentMicros = in.getLong();
        checkpointMicros = in.getLong();
        dueMicros = in.getLong();
        hasNewTicks = StateBytes.flag(in);
        spotMicros = in.getLong();
        spot = in.getDouble();
    }
}
