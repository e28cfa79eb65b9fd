package io.kappa.pipeline.variance;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.state.StoredStage;
import java.nio.ByteBuffer;
import java.util.Optional;

/**
 * Measures one instrument's return variance at lags from a second to about an hour, over a sliding window of sessions.
 * {@link #add} every clean tick, and call {@link #measure} at each checkpoint. A tick costs constant time, and memory
 * is bounded whatever the window. Not thread-safe.
 */
public final class VarianceStage implements StoredStage {
    private static final String SECOND_PART = "second";
    private static final String MINUTE_PART = "minute";
    private static final double NO_PRICE = 0;

    private final OpenPane pane = new OpenPane();
    private final PaneWindow window;
    private final OutsizeMoveDetector outsize;
    private final ReturnSampler sampler;

    // The latest tick waits here until its second is over, as only a second's last price is sampled.
    private long latestMicros;
    private double latestPrice = NO_PRICE;

    private boolean sampledSinceSave;

    public VarianceStage(InstrumentSettings settings) {
        window = new PaneWindow(settings.calibration());
        outsize = new OutsizeMoveDetector(pane, window);
        sampler = new ReturnSampler(
                settings.calendar(), (double) settings.calibration().outage().toSeconds(), pane, window, outsize);
    }

    public void add(Ticks ticks) {
        long endMicros = ReturnSampler.secondOf(latestMicros) * Micros.PER_SECOND;
        for (int i = 0; i < ticks.size(); i++) {
            long timeMicros = ticks.timeMicros(i);
            if (timeMicros > endMicros || timeMicros <= endMicros - Micros.PER_SECOND) {
                sampleLatest();
                endMicros = ReturnSampler.secondOf(timeMicros) * Micros.PER_SECOND;
            }
            latestMicros = timeMicros;
            latestPrice = ticks.price(i);
        }
    }

    /** Forgets the latest tick if it is the first after a close or an outage. Call it when the next ticks contradict it. */
    public void distrustOpeningPrice() {
        if (latestPrice != NO_PRICE && sampler.followsBreak(latestMicros)) {
            latestPrice = NO_PRICE;
        }
    }

    /** The window as it stands once every tick up to this time has been added. Measuring changes no later result. */
    public MeasuredVariances measure(long timeMicros) {
        if (latestPrice != NO_PRICE
                && ReturnSampler.secondOf(latestMicros) * Micros.PER_SECOND <= timeMicros
                && !sampler.followsBreak(latestMicros)) {
            sampleLatest();
        }
        return window.measure(timeMicros, pane.snapshot());
    }

    /** Describes the last outsize move that the window leaves out, if there is one. */
    public Optional<String> warning() {
        return outsize.warning();
    }

    /** Leaves out the move to the next tick, because an action causes it. */
    public void skipNextMove() {
        sampleLatest();
        sampler.skipNextMove();
        sampledSinceSave = true;
    }

    /** Stops warning of the last outsize move. Call it when a declared action explains that move. */
    public void dropWarning() {
        outsize.forgetLastMove();
        sampledSinceSave = true;
    }

    /** The next tick starts a new session, whatever its time. */
    public void rewind() {
        latestPrice = NO_PRICE;
        sampler.rewind();
        sampledSinceSave = true;
    }

    private void sampleLatest() {
        if (latestPrice != NO_PRICE) {
            sampler.sample(latestMicros, latestPrice);
            latestPrice = NO_PRICE;
            sampledSinceSave = true;
        }
    }

    @Override
    public Format format() {
        return new Format(2, "VARIANCE", 2);
    }

    @Override
    public void saveHead(ByteBuffer out) {
        out.putLong(latestMicros).putDouble(latestPrice);
    }

    @Override
    public void saveChangedParts(PartWriter parts) {
        if (sampledSinceSave) {
            parts.put(SECOND_PART, this::saveSecondPart);
            sampledSinceSave = false;
        }
        if (pane.minuteGrid().hasUnsavedChanges()) {
            parts.put(MINUTE_PART, pane.minuteGrid()::save);
        }
        window.changedPanes().writeTo(parts);
    }

    private void saveSecondPart(ByteBuffer out) {
        sampler.save(out);
        pane.saveAllButMinuteGrid(out);
        window.saveCounters(out);
        outsize.save(out);
        sampler.saveActions(out);
    }

    @Override
    public void restorePart(String name, int version, ByteBuffer in) {
        if (name.equals(SECOND_PART)) {
            sampler.restore(in);
            pane.restoreAllButMinuteGrid(in);
            window.restoreCounters(in);
            if (version >= 2) {
                outsize.restore(in);
                sampler.restoreActions(in);
            }
        } else if (name.equals(MINUTE_PART)) {
            pane.minuteGrid().restore(in);
        } else if (name.startsWith(PaneWindow.PART_PREFIX)) {
            window.restorePane(in);
        }
    }

    @Override
    public void restoreHead(int version, ByteBuffer in) {
        latestMicros = in.getLong();
        latestPrice = in.getDouble();
        window.finishRestore();
    }
}
