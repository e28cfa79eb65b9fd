package io.kappa.pipeline.forecast;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.Calibration;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.state.ChangedParts;
import io.kappa.pipeline.state.StateBytes;
import io.kappa.pipeline.state.StoredStage;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.LongToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * Forecasts one instrument's variance. {@link #add} every clean tick, call {@link #onCalibration} at each checkpoint,
 * and price with {@link #curve}.
 *
 * <p>The forecast that prices see is renewed only at a calibration, so how ticks are batched changes no result. A tick
 * costs constant time. Not thread-safe.
 */
public final class ForecastStage implements StoredStage {
    private static final String LEARNT_PART = "learnt";
    private static final String PROFILE_PART = "profile";
    private static final long NEVER = Long.MIN_VALUE;
    private static final double NO_PRICE = 0;

    private final InstrumentSettings settings;
    private final Forecaster forecaster;
    private final ChangedParts changed = new ChangedParts();

    // The latest tick waits here until its minute is over.
    private long latestMicros;
    private double latestPrice = NO_PRICE;

    private @Nullable VarianceOutlook outlook;
    private boolean rejectsConstant;

    /** The close of the current session. The first calibration at or after it updates the profile. */
    private long profileDueMicros = NEVER;

    /** The stored outlook, until the profile that goes with it has been restored too. */
    private @Nullable ByteBuffer storedOutlook;

    public ForecastStage(InstrumentSettings settings) {
        this.settings = settings;
        forecaster = new Forecaster(settings.calendar());
    }

    /** Samples each minute's last price, and each session's first. */
    public void add(Ticks ticks) {
        long minuteEndMicros = minuteEnd(latestMicros);
        for (int i = 0; i < ticks.size(); i++) {
            long timeMicros = ticks.timeMicros(i);
            if (timeMicros > minuteEndMicros || latestPrice == NO_PRICE || timeMicros > forecaster.closeMicros()) {
                sampleLatest();
                minuteEndMicros = minuteEnd(timeMicros);
            }
            latestMicros = timeMicros;
            latestPrice = ticks.price(i);
            if (timeMicros > forecaster.closeMicros()) {
                sampleLatest();
            }
        }
    }

    public void onCalibration(Calibration calibration) {
        long timeMicros = Micros.of(calibration.time());
        if (calibration.tauSeconds() != null) {
            forecaster.useTau(calibration.tauSeconds());
        }
        if (minuteEnd(latestMicros) <= timeMicros) {
            sampleLatest();
        }
        if (profileDueMicros != NEVER && timeMicros >= profileDueMicros) {
            forecaster.timeOfDay.endSession();
            changed.put(PROFILE_PART, forecaster.timeOfDay::savePast);
        }
        profileDueMicros = timeMicros < forecaster.closeMicros() ? forecaster.closeMicros() : NEVER;
        outlook = forecaster.outlook(timeMicros);
        rejectsConstant = forecaster.evidence.rejectsConstant();
        changed.put(LEARNT_PART, this::saveLearnt);
    }

    /** The forecast, whether or not prices use it. Null until there has been a fit and enough returns. */
    public @Nullable VarianceCurve forecastCurve(PricingBasis basis) {
        return outlook == null || basis.isProvisional() ? null : new VarianceCurve(settings, basis, outlook);
    }

    /**
     * The curve to price with: the forecast or a constant sigma, as the settings and the evidence decide. Starting
     * values are always used as a constant.
     */
    public VarianceCurve curve(PricingBasis basis) {
        boolean isWanted = switch (settings.pricing().volatility()) {
            case AUTO, SURFACE -> rejectsConstant;
            case CONSTANT -> false;
            case FORECAST, MARKET -> true;
        };
        return new VarianceCurve(settings, basis, isWanted && !basis.isProvisional() ? outlook : null);
    }

    /** How many times its usual variance rate the instrument is expected to have at each time, by the latest outlook. */
    public LongToDoubleFunction activityByTime() {
        return outlook == null ? timeMicros -> 1 : outlook::activityAt;
    }

    /** Leaves out the move to the next tick, because an action causes it. */
    public void skipNextMove() {
        sampleLatest();
        forecaster.skipNextMove();
        changed.put(LEARNT_PART, this::saveLearnt);
    }

    public void rewind() {
        latestPrice = NO_PRICE;
        profileDueMicros = NEVER;
        forecaster.rewind();
        changed.put(LEARNT_PART, this::saveLearnt);
    }

    List<Float> timeOfDay() {
        return forecaster.timeOfDay.profile().rates();
    }

    double evidence() {
        return forecaster.evidence.progress();
    }

    private void sampleLatest() {
        if (latestPrice != NO_PRICE) {
            forecaster.sample(latestMicros, latestPrice);
            latestPrice = NO_PRICE;
            changed.put(LEARNT_PART, this::saveLearnt);
        }
    }

    private static long minuteEnd(long timeMicros) {
        return -Math.floorDiv(-timeMicros, Micros.PER_MINUTE) * Micros.PER_MINUTE;
    }

    @Override
    public Format format() {
        return new Format(6, "FORECAST", 2);
    }

    @Override
    public void saveHead(ByteBuffer out) {
        out.putLong(latestMicros).putDouble(latestPrice);
    }

    @Override
    public void saveChangedParts(PartWriter parts) {
        changed.writeTo(parts);
    }

    private void saveLearnt(ByteBuffer out) {
        forecaster.save(out);
        StateBytes.putFlag(out.putLong(profileDueMicros), rejectsConstant);
        if (outlook != null) {
            outlook.save(out);
        }
    }

    @Override
    public void restorePart(String name, int version, ByteBuffer in) {
        if (name.equals(PROFILE_PART)) {
            forecaster.timeOfDay.restorePast(in);
            return;
        }
        forecaster.restore(in);
        profileDueMicros = in.getLong();
        rejectsConstant = StateBytes.flag(in);
        storedOutlook = in.hasRemaining() ? in : null;
    }

    @Override
    public void restoreHead(int version, ByteBuffer in) {
        latestMicros = in.getLong();
        latestPrice = in.getDouble();
        if (storedOutlook != null) {
            outlook = VarianceOutlook.restore(
                    settings.calendar(), forecaster.timeOfDay.profile(), storedOutlook, forecaster.historySessions());
            storedOutlook = null;
        }
    }
}
