package io.kappa.pipeline.clean;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.fields.Checks;
import io.kappa.pipeline.fields.RejectReason;
import io.kappa.pipeline.state.ChangedParts;
import io.kappa.pipeline.state.StoredStage;
import java.nio.ByteBuffer;
import java.util.function.LongToDoubleFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Passes on the ticks that can be trusted, and counts the rest by reason. Give it ticks with {@link #clean(Ticks)} and
 * clock records with {@link #advanceTo}. It calls its {@link CleanListener} before either returns.
 *
 * <p>A tick goes through the {@link TimeGuard}, the {@link JumpFilter} and the {@link CleanOutput}. A doubtful tick
 * waits for the next ones, and every other tick passes at once. What comes out is valid, in trading hours and in time
 * order.
 */
public final class CleanStage implements StoredStage {
    /** For input that no live broker has stamped. */
    public static final long NO_BROKER = Long.MAX_VALUE;

    private static final String TIME_ADVICE =
            " lies outside the years 1900 to 2200. Send times as microseconds since 1970.";

    private final TickCounts counts = new TickCounts();
    private final ChangedParts changed = new ChangedParts();
    private final CleanOutput output;
    private final JumpFilter jumpFilter;
    private final TimeGuard timeGuard;

    /** {@code nextAction} gives the next dividend, split or roll that has been declared, or null. */
    public CleanStage(
            String symbol,
            InstrumentSettings settings,
            Supplier<@Nullable InstrumentAction> nextAction,
            CleanListener next) {
        TradingHours hours = new TradingHours(settings.calendar());
        output = new CleanOutput(symbol, Micros.of(settings.calibration().interval()), hours, counts, changed, next);
        jumpFilter = new JumpFilter(
                settings.calendar(), settings.calibration().jumpDeviations(), nextAction, output, changed);
        timeGuard = new TimeGuard(settings, hours, jumpFilter, output, changed);
    }

    public TickCounts counts() {
        return counts;
    }

    /** The input that follows must not leap far past this time. */
    public void setBrokerTime(long brokerMicros) {
        timeGuard.brokerMicros = brokerMicros;
    }

    /**
     * Sets how many times its usual variance rate the instrument is expected to have at each time. Where that is high,
     * a move must be larger to count as a jump.
     */
    public void setExpectedActivity(LongToDoubleFunction activityByTime) {
        jumpFilter.expectedActivity = activityByTime;
    }

    public double usualGapSeconds() {
        return timeGuard.usualGapSeconds();
    }

    /** Takes the instrument's time back. Returns false, and leaves the time alone, if it is not later than this. */
    public boolean rewind(long toMicros) {
        if (!timeGuard.rewind(toMicros)) {
            return false;
        }
        jumpFilter.rewind(toMicros);
        output.rewind(toMicros);
        return true;
    }

    /** Judges the next prices against this spot. Call it when an action that had restated the spot is taken back. */
    public void restoreSpot(double spot) {
        jumpFilter.restoreReference(spot);
        output.restoreSpot(spot);
    }

    public void clean(Ticks ticks) {
        TickForwarder forwarder = output.forwarder();
        jumpFilter.refreshNextAction();
        forwarder.startBatch(ticks);
        for (int i = 0; i < ticks.size(); i++) {
            forwarder.moveTo(i);
            clean(ticks.timeMicros(i), ticks.price(i), ticks.isConfirmed());
        }
        forwarder.finishBatch();
    }

    private void clean(long timeMicros, double price, boolean isConfirmed) {
        if (!Micros.isInRange(timeMicros)) {
            output.reject(RejectReason.INVALID_TIME, "The time " + timeMicros + TIME_ADVICE, timeMicros, price);
        } else if (price >= Checks.MIN_PRICE && price <= Checks.MAX_PRICE) {
            timeGuard.offer(timeMicros, price, isConfirmed);
        } else {
            String fault = price > 0 && Double.isFinite(price) ? "between 1e-100 and 1e100" : "positive and finite";
            String detail = "The price " + price + " is not " + fault + ". Correct it at its source.";
            output.reject(RejectReason.INVALID_PRICE, detail, timeMicros, price);
            output.forwarder().flushedListener().onBadPrice(price);
        }
    }

    public void advanceTo(long timeMicros) {
        if (Micros.isInRange(timeMicros)) {
            jumpFilter.refreshNextAction();
            timeGuard.advanceTo(timeMicros);
        } else {
            output.rejectClock(RejectReason.INVALID_TIME, "The clock record's time " + timeMicros + TIME_ADVICE);
        }
    }

    @Override
    public Format format() {
        return new Format(1, "CLEAN", 2);
    }

    @Override
    public void saveHead(ByteBuffer out) {
        counts.saveHead(out);
        output.saveHead(out);
        jumpFilter.saveHead(out);
        timeGuard.saveHead(out);
        jumpFilter.bars.save(out);
    }

    @Override
    public void saveChangedParts(PartWriter parts) {

        changed.writeTo(parts);
    }

    @Override
    public void restorePart(String name, int version, ByteBuffer in) {
        counts.restorePart(name, in);
        jumpFilter.held.restorePart(name, in);
        timeGuard.held.restorePart(name, in);
    }

    @Override
    public void restoreHead(int version, ByteBuffer in) {
        counts.restoreHead(in);
        output.restoreHead(in);
        jumpFilter.restoreHead(in);
        timeGuard.restoreHead(in);
        if (version >= 2) {
            jumpFilter.bars.restore(in);
        }
        changed.restored();
    }
}
