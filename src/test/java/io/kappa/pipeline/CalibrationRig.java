package io.kappa.pipeline;

import io.kappa.calendar.Calendars;
import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.pipeline.calibrate.CalibrateStage;
import io.kappa.pipeline.clean.Checkpoint;
import io.kappa.pipeline.clean.CleanListener;
import io.kappa.pipeline.clean.CleanStage;
import io.kappa.pipeline.clean.TickCounts;
import io.kappa.pipeline.feed.Tick;
import io.kappa.pipeline.state.InstrumentState;
import io.kappa.pipeline.variance.MeasuredVariances;
import io.kappa.pipeline.variance.VarianceStage;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** The clean, variance and calibrate stages of one instrument, with a store and a record of all that comes out. */
final class CalibrationRig implements CleanListener {
    static final TradingCalendar NYSE = Calendars.named("nyse");
    static final String SYMBOL = "TEST";

    /** What came out, with each accepted tick as a {@link Tick}. */
    private final List<Object> log = new ArrayList<>();

    private final MapStore store = new MapStore();
    private final InstrumentState state = new InstrumentState(store);
    private InstrumentSettings settings;
    private CleanStage clean;
    private VarianceStage variance;
    private CalibrateStage calibrate;
    private long lastTickMicros;

    CalibrationRig() {
        this(NYSE, CalibrationSettings.DEFAULTS);
    }

    CalibrationRig(TradingCalendar calendar, CalibrationSettings calibration) {
        start(calendar, calibration);
    }

    /** The default cleaning, with another window and interval. */
    static CalibrationSettings settings(int windowSessions, Duration interval) {
        CalibrationSettings usual = CalibrationSettings.DEFAULTS;
        return new CalibrationSettings(
                windowSessions, interval, usual.outage(), usual.lateness(), usual.jumpDeviations());
    }

    /** A rig that keeps every session and, to be quick, fits once a day. */
    static CalibrationRig wholeFeed(TradingCalendar calendar) {
        return new CalibrationRig(calendar, settings(CalibrationSettings.ALL_SESSIONS, Duration.ofDays(1)));
    }

    private void start(TradingCalendar calendar, CalibrationSettings calibration) {
        settings = new InstrumentSettings(calendar, calibration, PricingSettings.DEFAULTS);
        clean = new CleanStage(SYMBOL, settings, () -> null, this);
        variance = new VarianceStage(settings);
        calibrate = new CalibrateStage(SYMBOL, settings);
    }

    CalibrationRig send(Input input) {
        if (input instanceof Ticks ticks && ticks.size() > 0) {
            lastTickMicros = ticks.timeMicros(ticks.size() - 1);
            clean.clean(ticks);
        } else if (input instanceof Clock clock) {
            clean.advanceTo(clock.timeMicros());
        }
        return this;
    }

    CalibrationRig send(List<Tick> ticks) {
        return send(batch(ticks));
    }

    static Ticks batch(List<Tick> ticks) {
        return Ticks.wrap(
                ticks.stream().mapToLong(Tick::timeMicros).toArray(),
                ticks.stream().mapToDouble(Tick::price).toArray());
    }

    /** Ends as a replay does, with a clock at the first boundary after the last tick. */
    CalibrationRig finish() {
        long interval = Micros.of(settings.calibration().interval());
        return send(new Clock((Math.floorDiv(lastTickMicros, interval) + 1) * interval));
    }

    @Override
    public void onTicks(Ticks ticks) {
        variance.add(ticks);
        for (int i = 0; i < ticks.size(); i++) {
            log.add(new Tick(SYMBOL, ticks.timeMicros(i), ticks.price(i)));
        }
    }

    @Override
    public void onConfirmedJump() {
        variance.distrustOpeningPrice();
    }

    @Override
    public void onClock(long timeMicros) {
        log.add(new Clock(timeMicros));
    }

    @Override
    public void onCheckpoint(Checkpoint checkpoint) {
        MeasuredVariances measured = variance.measure(checkpoint.timeMicros());
        log.add(measured.toVariances(SYMBOL));
        log.add(calibrate.fit(measured, checkpoint));
    }

    @Override
    public void onReject(Reject reject) {
        log.add(reject);
    }

    List<Object> log() {
        return log;
    }

    <T> List<T> all(Class<T> type) {
        return log.stream().filter(type::isInstance).map(type::cast).toList();
    }

    <T> T last(Class<T> type) {
        List<T> all = all(type);
        return all.get(all.size() - 1);
    }

    TickCounts clean() {
        return clean.counts();
    }

    CalibrationRig save() {
        state.save(SYMBOL, List.of(clean, variance, calibrate));
        return this;
    }

    /** Replaces the stages by new ones that know only what was saved. */
    CalibrationRig restore(CalibrationSettings calibration) {
        start(settings.calendar(), calibration);
        InstrumentState.restore(
                SYMBOL, settings.calendar(), List.of(clean, variance, calibrate), store.head, store.parts);
        return this;
    }

    /** Goes back in time, as a reset does. */
    CalibrationRig rewind(long toMicros) {
        if (clean.rewind(toMicros)) {
            variance.rewind();
        }
        return this;
    }

    int needlessDeletions() {
        return store.needlessDeletions;
    }

    int headBytes() {
        return store.head.length;
    }

    int partBytes() {
        return store.parts.values().stream().mapToInt(bytes -> bytes.length).sum();
    }
}
