package io.kappa.pipeline.calibrate;

import io.kappa.calendar.Micros;
import io.kappa.calibration.CalibrationStatus;
import io.kappa.pipeline.Calibration;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.Weights;
import io.kappa.pipeline.calibrate.FitResult.Estimate;
import io.kappa.pipeline.calibrate.FitResult.Interval;
import io.kappa.pipeline.clean.Checkpoint;
import io.kappa.pipeline.fields.Checks;
import io.kappa.pipeline.state.ChangedParts;
import io.kappa.pipeline.state.StoredStage;
import io.kappa.pipeline.variance.MeasuredVariances;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Turns each measurement into the {@link Calibration} that is published. The engine calls {@link #fit} at every
 * checkpoint. Between fits, the stage keeps only the last usable status and what the {@link EfficientFitter} reuses.
 */
public final class CalibrateStage implements StoredStage {
    /** A status is stored as its place in this list. */
    private static final List<CalibrationStatus> STORED_STATUSES =
            List.of(CalibrationStatus.WARMING_UP, CalibrationStatus.CORRELATED, CalibrationStatus.UNCORRELATED);

    /** Holds the {@link EfficientFitter}'s state: its floor, and any weights that were made with it. */
    private static final String WEIGHTS_PART = "floor";

    private final String symbol;

    private final ChangedParts changed = new ChangedParts();
    private final EfficientFitter efficient;
    private final Weights weights;
    private final double rootSecondsPerYear;
    private CalibrationStatus lastUsable = CalibrationStatus.WARMING_UP;
    private boolean wasLastFitAbsurd;
    private @Nullable Double modelError;

    public CalibrateStage(String symbol, InstrumentSettings settings) {
        this.symbol = symbol;
        weights = settings.calibration().weights();
        // A fit under a fading window must not step at the open, so its weights do not age while the market is closed.
        LongUnaryOperator clock = settings.calibration().windowFade()
                ? settings.calendar()::tradingMicrosAt
                : LongUnaryOperator.identity();
        efficient = new EfficientFitter(clock, this::noteWeights);
        rootSecondsPerYear = Math.sqrt(settings.calendar().tradingSecondsPerYear());
    }

    public Calibration fit(MeasuredVariances measured, Checkpoint checkpoint) {
        FitResult fit = Calibrator.fit(measured, lastUsable, weights == Weights.RELATIVE ? null : efficient);
        wasLastFitAbsurd = fit.estimate() != null
                && Checks.isAbsurd(fit.estimate().parameters().sigmaPerSqrtSecond() * rootSecondsPerYear);
        if (wasLastFitAbsurd) {
            fit = FitResult.without(CalibrationStatus.UNUSABLE);
        }
        if (fit.status().isUsable()) {
            lastUsable = fit.status();
        }
        Estimate estimate = fit.estimate();
        modelError = estimate == null ? null : estimate.modelError();
        Interval tau = estimate == null ? null : estimate.tauSeconds();
        return new Calibration(
                symbol,
                Micros.toInstant(checkpoint.timeMicros()),
                fit.status(),
                estimate == null ? null : estimate.parameters().sigmaPerSqrtSecond() * rootSecondsPerYear,
                estimate == null ? null : estimate.parameters().sigmaPerSqrtSecond(),
                estimate == null ? null : estimate.parameters().tauSeconds(),
                estimate == null ? null : estimate.noiseVariance(),
                estimate == null ? null : estimate.sigmaPerSqrtSecond().low() * rootSecondsPerYear,
                estimate == null ? null : estimate.sigmaPerSqrtSecond().high() * rootSecondsPerYear,
                tau == null ? null : tau.low(),
                tau == null ? null : tau.high(),
                estimate == null ? null : estimate.misfit(),
                fit.tauLimit(),
                measured.overnightVariance(),
                checkpoint.spot(),
                checkpoint.spotTime(),
                checkpoint.ticksAccepted(),
                checkpoint.ticksRejected(),
                checkpoint.ticksDropped());
    }

    private void noteWeights() {
        changed.put(WEIGHTS_PART, efficient::save);
    }

    /**
     * The share of each variance by which the last fit allowed the model to miss. Null unless it had efficient weights.
     */
    public @Nullable Double modelError() {
        return modelError;
    }

    /** Tells the user if the last fit was discarded for an absurd sigma. */
    public Optional<String> warning() {
        return wasLastFitAbsurd
                ? Optional.of(
                        "The fit gives a volatility of over 1000% a year, so it is not used. Check the feed's prices and times.")
                : Optional.empty();
    }

    @Override
    public Format format() {
        return new Format(3, "CALIBRATE", 1);
    }

    @Override
    public void saveHead(ByteBuffer out) {
        out.put((byte) STORED_STATUSES.indexOf(lastUsable));
    }

    @Override
    public void restoreHead(int version, ByteBuffer in) {
        lastUsable = STORED_STATUSES.get(in.get());
    }

    @Override
    public void saveChangedParts(PartWriter parts) {
        changed.writeTo(parts);
    }

    @Override
    public void restorePart(String name, int version, ByteBuffer in) {
        efficient.restore(in);
    }
}
