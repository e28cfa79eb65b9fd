package io.kappa.pipeline.forecast;

import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.calendar.TradingPeriod;
import io.kappa.model.ModelParameters;
import io.kappa.model.Moments;
import io.kappa.model.VelocityEstimate;
import io.kappa.pipeline.Calibration;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.fields.Checks;
import io.kappa.pipeline.state.ChangedParts;
import io.kappa.pipeline.state.StateBytes;
import io.kappa.pipeline.state.StoredStage;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Estimates the price's velocity with a Kalman filter, under the latest fit. {@link #add} every clean tick, and call
 * {@link #onCalibration} with each calibration. A tick costs constant time, and nothing while tau is 0.
 */
public final class VelocityStage implements StoredStage {
    private static final String FIT_PART = "fit";

    /** A fit says nothing of lags below its shortest, so noise is taken to be at least this share of the variance there. */
    private static final double LEAST_NOISE_SHARE = 0.005;

    /** A move this many standard deviations from the expected is a jump, which has no velocity. */
    private static final double JUMP_DEVIATIONS = 12;

    private final TradingCalendar calendar;
    private final ChangedParts changed = new ChangedParts();
    private FilterParameters fit = new FilterParameters(0, 0, 0, 0);

    private @Nullable VelocityEstimate estimate;
    private long lastMicros;
    private double lastPrice;

    // These cache a look-up in the calendar and the moments of the last step. They are not stored.
    private long periodCloseMicros = Long.MIN_VALUE;
    private long periodKnownMicros;
    private @Nullable Moments step;
    private long stepMicros;

    /**
     * What the filter needs of a fit. All are 0 while there is no tau.
     *
     * @param noiseSeconds the noise variance of one price, divided by the variance per second
     * @param resolutionSeconds the shortest lag that the ticks resolve
     */
    private record FilterParameters(
            double variancePerSecond, double tauSeconds, double noiseSeconds, double resolutionSeconds) {}

    public VelocityStage(InstrumentSettings settings) {
        calendar = settings.calendar();
        ModelParameters starting = settings.pricing().starting();
        if (starting != null) {
            fit = filterParameters(starting, 0, 1);
        }
    }

    public void onCalibration(Calibration calibration, double resolutionSeconds) {
        if (!calibration.status().isUsable()) {
            return;
        }
        FilterParameters next = filterParameters(
                PricingBasis.of(calibration).parameters(),
                Objects.requireNonNull(calibration.noiseVariance()),
                resolutionSeconds);
        if (!next.equals(fit)) {
            fit = next;
            step = null;
            estimate = estimate == null || fit.tauSeconds() == 0 ? null : estimate.withTau(fit.tauSeconds());
            changed.put(
                    FIT_PART,
                    out -> StateBytes.put(out, new double[] {
                        fit.variancePerSecond(), fit.tauSeconds(), fit.noiseSeconds(), fit.resolutionSeconds()
                    }));
        }
    }

    private static FilterParameters filterParameters(
            ModelParameters parameters, double noiseVariance, double resolutionSeconds) {
        double rate = Math.pow(parameters.sigmaPerSqrtSecond(), 2);
        if (rate == 0 || parameters.tauSeconds() == 0) {
            return new FilterParameters(0, 0, 0, 0);
        }
        // A return holds the noise of two prices.
        double noise = Math.max(noiseVariance, LEAST_NOISE_SHARE * parameters.returnVariance(resolutionSeconds)) / 2;
        return new FilterParameters(rate, parameters.tauSeconds(), noise / rate, resolutionSeconds);
    }

    /** Starts the estimate afresh, because an action causes the move to the next tick. */
    public void skipNextMove() {
        estimate = null;
    }

    public boolean isFiltering() {
        return fit.tauSeconds() > 0;
    }

    public void add(long timeMicros, double price) {
        if (!isFiltering()) {
            return;
        }
        // A feed may repeat a slower source's value. Such a tick does not mean that the price has stopped, so it is
        // skipped.
        boolean isRepeat = price == lastPrice && Micros.toSeconds(timeMicros - lastMicros) < fit.resolutionSeconds();
        if (estimate == null || timeMicros < lastMicros || followsBreak(timeMicros)) {
            estimate = VelocityEstimate.unknown(fit.tauSeconds(), fit.noiseSeconds());
        } else if (isRepeat) {
            return;
        } else {
            estimate = updated(estimate, timeMicros - lastMicros, Math.log(price / lastPrice));
        }
        lastMicros = timeMicros;
        lastPrice = price;
    }

    private boolean followsBreak(long timeMicros) {
        if (lastMicros > periodCloseMicros || lastMicros < periodKnownMicros) {
            periodKnownMicros = lastMicros;
            periodCloseMicros = calendar.sessionAtOrAfter(lastMicros).periods().stream()
                    .mapToLong(TradingPeriod::closeMicros)
                    .filter(close -> close >= lastMicros)
                    .findFirst()
                    .orElseThrow();
        }
        return timeMicros > periodCloseMicros
                && calendar.tradingMicrosAt(timeMicros) - calendar.tradingMicrosAt(lastMicros)
                        < timeMicros - lastMicros;
    }

    private VelocityEstimate updated(VelocityEstimate known, long elapsedMicros, double logReturn) {
        if (step == null || elapsedMicros != stepMicros) {
            step = VelocityEstimate.step(fit.tauSeconds(), Micros.toSeconds(elapsedMicros));
            stepMicros = elapsedMicros;
        }
        double surprise = known.surprise(step, logReturn);
        double variance = fit.variancePerSecond() * (known.returnVariance(step) + fit.noiseSeconds());
        VelocityEstimate next = known.after(step, logReturn, fit.noiseSeconds());
        boolean isJump = surprise * surprise > JUMP_DEVIATIONS * JUMP_DEVIATIONS * variance
                || Checks.looksRestated(next.offset() + fit.tauSeconds() * next.velocityPerSecond());
        return isJump ? VelocityEstimate.unknown(fit.tauSeconds(), fit.noiseSeconds()) : next;
    }

    /** The estimate as of the last tick. Null while there is no tau. */
    public @Nullable VelocityEstimate estimate() {
        return estimate;
    }

    double fairSpot(double spot) {
        return estimate == null ? spot : estimate.fairSpot(spot, fit.tauSeconds());
    }

    @Override
    public Format format() {
        return new Format(7, "VELOCITY", 1);
    }

    @Override
    public void saveHead(ByteBuffer out) {
        if (estimate != null) {
            out.putLong(lastMicros)
                    .putDouble(lastPrice)
                    .putDouble(estimate.offset())
                    .putDouble(estimate.velocityPerSecond());
            out.putDouble(estimate.offsetVariance())
                    .putDouble(estimate.covariance())
                    .putDouble(estimate.velocityVariance());
        }
    }

    @Override
    public void restoreHead(int version, ByteBuffer in) {
        if (in.hasRemaining() && isFiltering()) {
            lastMicros = in.getLong();
            lastPrice = in.getDouble();
            estimate = new VelocityEstimate(
                    in.getDouble(), in.getDouble(), in.getDouble(), in.getDouble(), in.getDouble());
        }
    }

    @Override
    public void saveChangedParts(PartWriter parts) {
        changed.writeTo(parts);
    }

    @Override
    public void restorePart(String name, int version, ByteBuffer in) {
        fit = new FilterParameters(in.getDouble(), in.getDouble(), in.getDouble(), in.getDouble());
    }
}
