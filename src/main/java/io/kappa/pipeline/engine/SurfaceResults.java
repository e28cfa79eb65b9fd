package io.kappa.pipeline.engine;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.VolatilitySurface;
import io.kappa.pipeline.price.PriceStage;
import io.kappa.pipeline.price.SurfaceDescription;
import io.kappa.pipeline.state.StateBytes;
import io.kappa.pipeline.state.StoredStage;
import io.kappa.pipeline.surface.SurfaceStage;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Has the surface fitted when that is due, and publishes it: at most once in an interval after it has changed, and at once
 * when it turns stale or fresh.
 */
final class SurfaceResults implements StoredStage {
    private final String symbol;
    private final OptionStages stages;
    private final SurfaceStage surface;
    private final PriceStage price;
    private final Consumer<Publication> outputs;

    private long nextRecordMicros = Long.MIN_VALUE;
    private boolean isOwed;
    private boolean wasStale;

    SurfaceResults(String symbol, OptionStages stages, Consumer<Publication> outputs) {
        this.symbol = symbol;
        this.stages = stages;
        this.outputs = outputs;
        surface = stages.surface;
        price = stages.price;
    }

    /**
     * Call before contracts are valued as of this time. Says whether the surface has changed.
     *
     * @param staleWarnings why the spot is out of date, if it is
     */
    boolean update(long timeMicros, List<String> staleWarnings) {
        if (!surface.isWanted() || !price.now().hasSpot()) {
            return false;
        }
        long nowMicros = price.now().timeMicros();
        boolean hasChanged = surface.dropExpiredBy(nowMicros);
        List<Instant> due =
                surface.due(nowMicros, stages.quotes.chain(price.now().spot()));
        hasChanged |= !due.isEmpty()
                && surface.refit(
                        due, nowMicros, price.snapshotAt(timeMicros).forFit(), id -> !stages.splits.isInDoubt(id));
        isOwed |= hasChanged;

        SurfaceDescription description = price.snapshotAt(timeMicros).surface();
        boolean isStale = !description.isEmpty() && (description.isStale() || !staleWarnings.isEmpty());
        if (isStale != wasStale || (isOwed && nowMicros >= nextRecordMicros)) {
            outputs.accept(description.toRecord(symbol, staleWarnings));
            nextRecordMicros =
                    nowMicros + Micros.of(stages.settings.calibration().interval());
            isOwed = false;
            wasStale = isStale;
        }
        return hasChanged;
    }

    /** As of the instrument's time. Empty while no expiry has been fitted. */
    Optional<VolatilitySurface> view(List<String> staleWarnings) {
        long nowMicros = price.now().timeMicros();
        return surface.slicesAt(nowMicros).isEmpty()
                ? Optional.empty()
                : Optional.of(new SnapshotSurface(symbol, price.snapshotAt(nowMicros), staleWarnings));
    }

    /** An action or a reset has changed the surface without a fit. */
    void oweAtOnce() {
        isOwed |= !surface.slicesAt(Long.MIN_VALUE).isEmpty();
        nextRecordMicros = Long.MIN_VALUE;
    }

    @Override
    public Format format() {
        return new Format(9, "SURFACE", 1);
    }

    /** Most instruments never have a surface, and each byte of a head is written again with every commit. */
    @Override
    public void saveHead(ByteBuffer out) {
        if (surface.isWanted()) {
            StateBytes.putFlag(StateBytes.putFlag(out.putLong(nextRecordMicros), isOwed), wasStale);
        }
    }

    @Override
    public void restoreHead(int version, ByteBuffer in) {
        if (in.hasRemaining()) {
            nextRecordMicros = in.getLong();
            isOwed = StateBytes.flag(in);
            wasStale = StateBytes.flag(in);
        }
    }
}
