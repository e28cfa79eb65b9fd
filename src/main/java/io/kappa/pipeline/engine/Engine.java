package io.kappa.pipeline.engine;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.Calibration;
import io.kappa.pipeline.Clock;
import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.Fill;
import io.kappa.pipeline.HedgeBasis;
import io.kappa.pipeline.Incoming;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.Reset;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.VolatilitySurface;
import io.kappa.pipeline.book.Staleness;
import io.kappa.pipeline.calibrate.CalibrateStage;
import io.kappa.pipeline.clean.Checkpoint;
import io.kappa.pipeline.clean.CleanListener;
import io.kappa.pipeline.clean.CleanStage;
import io.kappa.pipeline.clean.TickCounts;
import io.kappa.pipeline.forecast.ForecastStage;
import io.kappa.pipeline.forecast.ForecastWriter;
import io.kappa.pipeline.forecast.PricingBasis;
import io.kappa.pipeline.forecast.VarianceCurve;
import io.kappa.pipeline.forecast.VelocityStage;
import io.kappa.pipeline.price.MarketSnapshot;
import io.kappa.pipeline.price.PriceStage;
import io.kappa.pipeline.schedule.PastEvents;
import io.kappa.pipeline.state.StoredStage;
import io.kappa.pipeline.variance.MeasuredVariances;
import io.kappa.pipeline.variance.VarianceStage;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * One instrument's stages, wired together. Files, the library and the topology all run this: make one for a symbol, and
 * {@link #accept} its inputs in order. Not thread-safe.
 *
 * <pre>
 * ticks -----> clean -> variance -> calibrate -> forecast --+
 * actions ---> schedule --+                                 +--> snapshot -> price -> hedge -> book
 * contracts -> contracts -+                                 |
 * quotes ----> quotes ----+-> surface ----------------------+
 * fills -----> ledger --------------------------------------------+-> portfolio -> orders
 * </pre>
 */
public final class Engine {
    /** The broker's time for input that no live broker has stamped. */
    public static final long NO_BROKER = CleanStage.NO_BROKER;

    private final String symbol;
    private final InstrumentSettings settings;
    private final CleanStage clean;
    private final VarianceStage variance;
    private final CalibrateStage calibrate;
    private final ForecastStage forecast;
    private final VelocityStage velocity;
    private final ForecastWriter forecasts;
    private final OptionEngine options;
    private final PriceStage price;
    private final ContractResults results;
    private final List<StoredStage> stages;
    private final Consumer<Publication> outputs;
    private Consumer<Observation> observer = observation -> {};

    /** {@code outputs} takes the results in time order, during the call that causes them. */
    public Engine(String symbol, InstrumentSettings settings, Consumer<Publication> outputs) {
        this.symbol = symbol;
        this.settings = settings;
        this.outputs = outputs;
        variance = new VarianceStage(settings);
        calibrate = new CalibrateStage(symbol, settings);
        forecast = new ForecastStage(settings);
        velocity = new VelocityStage(settings);
        forecasts = new ForecastWriter(settings.calendar(), forecast, velocity);
        options = new OptionEngine(symbol, settings, forecast, velocity, this::warnings, outputs);
        price = options.stages.price;
        results = options.results;
        clean = new CleanStage(symbol, settings, options.stages.schedule::next, new CleanResults());
        stages = List.of(
                clean,
                variance,
                calibrate,
                forecast,
                velocity,
                options.stages,
                results.hedge,
                results.book,
                results.surface,
                results.portfolio);
    }

    /** Hands over what the engine knows after each calibration that has a spot. */
    public Engine observedBy(Consumer<Observation> newObserver) {
        observer = newObserver;
        return this;
    }

    /**
     * For a reader who only sums the book up. An entry then has its contract's terms, its warnings, and its price with the
     * time, source and edge. Implied sigmas and the hedge's status are half of a quoted chain's work. No other result changes.
     */
    public Engine outliningBook() {
        results.outlinesBook = true;
        return this;
    }

    public void accept(Incoming input) {
        // The outlook changes only at a checkpoint, and when the stages are restored.
        clean.setExpectedActivity(forecast.activityByTime());
        if (input instanceof Ticks ticks) {
            clean.clean(ticks);
        } else if (input instanceof Clock clock) {
            clean.advanceTo(clock.timeMicros());
        } else if (input instanceof ContractChange change) {
            options.onChange(change);
        } else if (input instanceof OptionQuote quote) {
            options.onQuote(quote);
        } else if (input instanceof OptionQuote.Batch batch) {
            batch.quotes().forEach(options::onQuote);
        } else if (input instanceof InstrumentAction action) {
            declare(action);
        } else if (input instanceof Fill fill) {
            results.portfolio.onFill(fill);
        } else if (input instanceof Reset reset) {
            rewind(reset.toMicros());
        } else {
            throw new IllegalArgumentException("no stage takes " + input);
        }
    }

    private void declare(InstrumentAction action) {
        double spotBefore = price.now().spot();
        if (options.actions.declare(action)) {
            variance.dropWarning();
        }
        followSpotFrom(spotBefore);
    }

    private void rewind(long toMicros) {
        if (clean.rewind(toMicros)) {
            double spotBefore = price.now().spot();
            variance.rewind();
            forecast.rewind();
            options.actions.rewind(toMicros);
            followSpotFrom(spotBefore);
        }
    }

    /** Where an action has been taken back, the next ticks are judged against the spot from before it. */
    private void followSpotFrom(double spotBefore) {
        if (price.now().spot() != spotBefore) {
            clean.restoreSpot(price.now().spot());
        }
    }

    /** What both the forecasts and the book warn of. */
    private List<String> warnings() {
        List<String> warnings = new ArrayList<>(0);
        variance.warning().ifPresent(warnings::add);
        options.stages.schedule.warning(price.now()).ifPresent(warnings::add);
        price.events().warning(price.now().spotMicros()).ifPresent(warnings::add);
        return warnings;
    }

    /** Takes what the clean stage makes of ticks and clock records on to the other stages. */
    private final class CleanResults implements CleanListener {
        @Override
        public void onTicks(Ticks ticks) {
            // The moves just after an event are that event's, and teach nothing about ordinary times.
            PastEvents events = options.stages.pastEvents;
            int unsettled = events.countUnsettled(ticks);
            if (unsettled > 0) {
                options.onTicks(ticks.slice(0, unsettled));
            }
            if (unsettled < ticks.size()) {
                Ticks ordinary = ticks.slice(unsettled, ticks.size());
                if (events.isUnsettled()) {
                    events.settleAt(ordinary.price(0));
                }
                variance.add(ordinary);
                forecast.add(ordinary);
                options.onTicks(ordinary);
            }
        }

        @Override
        public void onConfirmedJump() {
            variance.distrustOpeningPrice();
        }

        @Override
        public void onClock(long timeMicros) {
            options.advanceTo(timeMicros);
            results.refitSurface();
            if (results.book.isOwedBy(timeMicros)) {
                results.sendOwedEntries();
                results.book.startInterval(timeMicros);
            }
            // A clock record that only ends the last tick's interval is no sign of silence.
            if (price.now().hasSpot()
                    && timeMicros
                            > Clock.closing(price.now().spotMicros(), settings).timeMicros()) {
                results.checkSilence(timeMicros, clean.usualGapSeconds());
            }
            results.sendOwedPortfolio(timeMicros);
        }

        @Override
        public void onPause(long timeMicros) {
            options.advanceTo(timeMicros);
            results.sendOwedEntries();
            results.sendOwedPortfolio(timeMicros);
        }

        @Override
        public void onCheckpoint(Checkpoint checkpoint) {
            MeasuredVariances measured = variance.measure(checkpoint.timeMicros());
            outputs.accept(measured.toVariances(symbol));
            Calibration calibration = calibrate.fit(measured, checkpoint);
            // What falls due up to the checkpoint is priced with the fit before it.
            options.advanceTo(checkpoint.timeMicros());
            outputs.accept(calibration);
            forecast.onCalibration(calibration);
            clean.setExpectedActivity(forecast.activityByTime());
            velocity.onCalibration(calibration, measured.resolutionSeconds());
            options.onCalibration(calibration);
            publishForecast(calibration);
        }

        @Override
        public void onAction(InstrumentAction action) {
            variance.skipNextMove();
            forecast.skipNextMove();
            velocity.skipNextMove();
            options.actions.take(action);
        }

        @Override
        public void onReject(Reject reject) {
            outputs.accept(reject);
        }

        @Override
        public void onBadPrice(double badPrice) {
            if (results.book.onBadPrice(badPrice)) {
                results.markStale(Staleness.BAD_PRICES, true);
            }
        }
    }

    private void publishForecast(Calibration calibration) {
        List<String> warnings = warnings();
        calibrate.warning().ifPresent(warnings::add);
        PricingBasis basis = price.basis();
        VarianceCurve curve = basis == null ? null : forecast.curve(basis).with(price.events());
        VarianceCurve outlook = basis == null ? null : forecast.forecastCurve(basis);
        outputs.accept(forecasts.write(calibration, curve, calibrate.modelError(), warnings));
        if (calibration.spot() != null && calibration.spotTime() != null) {
            observer.accept(new Observation(
                    symbol,
                    Micros.of(calibration.time()),
                    calibration.spot(),
                    Micros.of(calibration.spotTime()),
                    curve,
                    outlook == null ? null : outlook.with(price.events()),
                    settings.pricing().hedgeBasis() == HedgeBasis.VELOCITY ? velocity.estimate() : null));
        }
    }

    // The rest is for a live service, which has a wall clock, limits and a store.

    /** The input that follows must not leap far past this time. */
    public void setBrokerTime(long brokerMicros) {
        clean.setBrokerTime(brokerMicros);
    }

    /** Whether conflation holds a tick back, which {@link #priceHeldTick} can bring out. */
    public boolean holdsUnpricedTick() {
        return price.throttle().holdsTick();
    }

    /** For a feed that has paused. */
    public void priceHeldTick() {
        options.priceHeldTick();
    }

    /** For a feed that has brought no usable tick for this long. Says whether there is anything new to save. */
    public boolean onSilence(Duration silence) {
        List<Integer> before = List.of(results.book.condition(), results.portfolio.condition());
        if (silence.compareTo(settings.pricing().bookInterval()) >= 0) {
            results.sendOwedEntries();
        }
        results.checkSilence(price.now().spotMicros() + Micros.of(silence), clean.usualGapSeconds());
        results.sendOwedPortfolio(price.now().spotMicros() + Micros.of(silence));
        return !before.equals(List.of(results.book.condition(), results.portfolio.condition()));
    }

    /** An input has been lost to a failure, so the book is stale until the next good tick. Sends its entries. */
    public void onFailure() {
        options.priceHeldTick();
        results.markStale(Staleness.FAILED, true);
    }

    /** Settles the contracts that have expired by this time, at the last price, since no more ticks are expected. */
    public void retire(long timeMicros) {
        options.advanceTo(timeMicros);
        options.settleExpired();
    }

    /** Those that are live, and the changes that wait for their time. */
    public int contractCount() {
        return options.stages.contracts.size();
    }

    /** Whether anything that is held would outlast this time, so that the instrument must not be removed. */
    public boolean holdsAnythingAfter(Instant time) {
        return results.portfolio.ledger.holdsAnythingAfter(time);
    }

    public boolean hasContractExpiringAfter(Instant time) {
        return options.stages.contracts.hasContractExpiringAfter(time);
    }

    /** Whether the change would replace or remove something, and so not add to {@link #contractCount}. */
    public boolean makesRoomFor(ContractChange change) {
        return options.stages.admission.makesRoomFor(change, price.now().timeMicros());
    }

    /** The time of the last usable fit. */
    public Optional<Instant> calibrationTime() {
        return options.calibrationTime();
    }

    /** Prices with the other engine's fit from now on. That must have one. */
    public void takeFitOf(Engine other) {
        price.useBasis(Objects.requireNonNull(other.price.basis()));
    }

    public long acceptedTicks() {
        return clean.counts().accepted();
    }

    TickCounts tickCounts() {
        return clean.counts();
    }

    /** The market as of the instrument's time, to value any contract in. Empty before the first tick. */
    public Optional<MarketSnapshot> snapshot() {
        return price.now().hasSpot() ? Optional.of(price.snapshotAt(price.now().timeMicros())) : Optional.empty();
    }

    /** Empty while no expiry has been fitted. */
    public Optional<VolatilitySurface> surface() {
        return results.surface.view(results.book.staleWarnings());
    }

    /** All that must be saved for a new engine to carry on as this one would. */
    public List<StoredStage> stages() {
        return stages;
    }

    /** Those of them that hold nothing but what ticks have taught them. */
    public List<StoredStage> learningStages() {
        return List.of(variance, calibrate, forecast, velocity);
    }
}
