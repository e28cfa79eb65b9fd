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
 * Passes on the ticks that can be trusted, and counts the rest by reason. It never looks ahead: a doubtful tick waits
 * for the next ones, and every other tick passes at once.
 *
 * <p>A tick goes through the {@link TimeGuard}, the {@link JumpFilter} and the {@link CleanOutput}. What comes out is
 * valid, in trading hours and in time order.
 */
public final class CleanStage implements StoredStage {
    /** For input that no live broker has stamped. */
    public static final long NO_BROKER = Long.MAX_VALUE;

    private static final String TIME_ADVICE =
            " lies outside the years 1900 to 2200. Send times as microseconds since 1970.";

    private final TickCounts counts = new TickCounts();
    private final ChangedParts changed = new ChangedParts();
    private final CleanOutput output;
    private final JumpFilter prices;
    private final TimeGuard times;

    /** {@code nextAction} gives the next dividend, split or roll that has been declared, or null. */
    public CleanStage(
            String symbol,
            InstrumentSettings settings,
            Supplier<@Nullable InstrumentAction> nextAction,
            CleanListener next) {
        TradingHours hours = new TradingHours(settings.calendar());
        output = new CleanOutput(symbol, Micros.of(settings.calibration().interval()), hours, counts, changed, next);
        prices = new JumpFilter(
                settings.calendar(), settings.calibration().jumpDeviations(), nextAction, output, changed);
        times = new TimeGuard(settings, hours, prices, output, changed);
    }

    public TickCounts counts() {
        return counts;
    }

    /** The input that follows must not leap far past this time. */
    public void setBrokerTime(long brokerMicros) {
        times.brokerMicros = brokerMicros;
    }

    /** Tells how many times its usual variance rate to expect at each time. Where that is high, a larger move is no jump. */
    public void expect(LongToDoubleFunction activityByTime) {
        prices.expectedActivity = activityByTime;
    }

    public double usualGapSeconds() {
        return times.usualGapSeconds();
    }

    /** Says whether there was any time to take back. */
    public boolean rewind(long toMicros) {
        if (!times.rewind(toMicros)) {
            return false;
        }
        prices.rewind(toMicros);
        output.rewind(toMicros);
        return true;
    }

    /** Judges the next prices against this one, as the actions that had moved it have been taken back. */
    public void restoreSpot(double spot) {
        prices.restoreLevel(spot);
        output.restoreSpot(spot);
    }

    public void clean(Ticks ticks) {
        TickRuns runs = output.runs();
        prices.noteActions();
        runs.startBatch(ticks);
        for (int i = 0; i < ticks.size(); i++) {
            runs.moveTo(i);
            clean(ticks.timeMicros(i), ticks.price(i));
        }
        runs.finishBatch();
    }

    private void clean(long timeMicros, double price) {
        if (!Micros.isInRange(timeMicros)) {
            output.reject(RejectReason.INVALID_TIME, "The time " + timeMicros + TIME_ADVICE, timeMicros, price);
        } else if (price >= Checks.MIN_PRICE && price <= Checks.MAX_PRICE) {
            times.offer(timeMicros, price);
        } else {
            String fault = price > 0 && Double.isFinite(price) ? "between 1e-100 and 1e100" : "positive and finite";
            String detail = "The price " + price + " is not " + fault + ". Correct it at its source.";
            output.reject(RejectReason.INVALID_PRICE, detail, timeMicros, price);
            output.runs().next().onBadPrice(price);
        }
    }

    public void advanceTo(long timeMicros) {
        if (Micros.isInRange(timeMicros)) {
            prices.noteActions();
            times.advanceTo(timeMicros);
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
        prices.saveHead(out);
        times.saveHead(out);
        prices.bars.save(out);
    }

    @Override
    public void saveChangedParts(PartWriter parts) {

        changed.writeTo(parts);
    }

    @Override
    public void restorePart(String name, int version, ByteBuffer in) {
        counts.restorePart(name, in);
        prices.held.restorePart(name, in);
        times.held.restorePart(name, in);
    }

    @Override
    public void restoreHead(int version, ByteBuffer in) {
        counts.restoreHead(in);
        output.restoreHead(in);
        prices.restoreHead(in);
        times.restoreHead(in);
        if (version >= 2) {
            prices.bars.restore(in);
        }
        changed.restored();
    }
}
