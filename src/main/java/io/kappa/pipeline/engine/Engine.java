package io.kappa.pipeline.engine;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.Calibration;
import io.kappa.pipeline.Clock;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.ContractState;
import io.kappa.pipeline.Input;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.Reset;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.book.BookStage;
import io.kappa.pipeline.calibrate.CalibrateStage;
import io.kappa.pipeline.clean.Checkpoint;
import io.kappa.pipeline.clean.CleanListener;
import io.kappa.pipeline.clean.CleanStage;
import io.kappa.pipeline.fields.RejectReason;
import io.kappa.pipeline.forecast.ForecastStage;
import io.kappa.pipeline.forecast.ForecastWriter;
import io.kappa.pipeline.forecast.VarianceCurve;
import io.kappa.pipeline.forecast.VelocityStage;
import io.kappa.pipeline.hedge.HedgeStage;
import io.kappa.pipeline.price.PriceListener;
import io.kappa.pipeline.price.PriceStage;
import io.kappa.pipeline.price.PricedContract;
import io.kappa.pipeline.price.Restatement;
import io.kappa.pipeline.state.StoredStage;
import io.kappa.pipeline.variance.Measurement;
import io.kappa.pipeline.variance.VarianceStage;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * One instrument's stages, wired together. Files, the library and the topology all run this. Not thread-safe.
 *
 * <pre>
 * ticks -> clean -> variance -> calibrate -> forecast -> price -> hedge -> book
 * contracts ---------------------------------------------^
 * </pre>
 */
public final class Engine {
    private final String symbol;
    private final CleanStage clean;
    private final VarianceStage variance;
    private final CalibrateStage calibrate;
    private final ForecastStage forecast;
    private final VelocityStage velocity;
    private final ForecastWriter forecasts;
    private final PriceStage price;
    private final HedgeStage hedge;
    private final BookStage book;
    private final List<StoredStage> stages;
    private final Consumer<Publication> outputs;
    private Consumer<Observation> observer = observation -> {};

    /** {@code outputs} takes the results in time order, during the call that causes them. */
    public Engine(String symbol, InstrumentSettings settings, Consumer<Publication> outputs) {
        this.symbol = symbol;
        this.outputs = outputs;
        clean = new CleanStage(symbol, settings, new Cleaned());
        variance = new VarianceStage(settings);
        calibrate = new CalibrateStage(symbol, settings);
        forecast = new ForecastStage(settings);
        velocity = new VelocityStage(settings);
        forecasts = new ForecastWriter(settings.calendar(), forecast, velocity);
        price = new PriceStage(symbol, settings, forecast, velocity, new Valued(), outputs::accept);
        hedge = new HedgeStage(settings.pricing(), outputs::accept);
        book = new BookStage(settings, price, hedge, this::warnings, outputs::accept);
        stages = List.of(clean, variance, calibrate, forecast, velocity, price, hedge, book);
    }

    public void accept(Input input) {
        if (input instanceof Ticks ticks) {
            clean.clean(ticks);
        } else if (input instanceof Clock clock) {
            clean.advanceTo(clock.timeMicros());
        } else if (input instanceof ContractChange change) {
            change(change);
        } else if (input instanceof OptionQuote quote) {
            if (price.onQuote(quote)) {
                book.owe();
            }
        } else if (input instanceof InstrumentAction action) {
            declare(action);
        } else if (input instanceof Reset reset) {
            rewind(reset.toMicros());
        } else {
            throw new IllegalArgumentException("no stage takes " + input);
        }
    }

    private void change(ContractChange change) {
        if (change.underlying().equals(symbol)) {
            price.onChange(change);
        } else {
            outputs.accept(RejectReason.INVALID_CONTRACT.reject(
                    "Contract \"" + change.id() + "\" is on " + change.underlying()
                            + ", but was given to the instrument " + symbol
                            + ". Give it to its own underlying's instrument.",
                    symbol));
        }
    }

    private void declare(InstrumentAction action) {
        double spotBefore = price.spot();
        if (price.onAction(action)) {
            variance.dropWarning();
        }
        followRestatement(spotBefore);
        book.owe();
    }

    private void rewind(long toMicros) {
        if (clean.rewind(toMicros)) {
            double spotBefore = price.spot();
            variance.rewind();
            forecast.rewind();
            price.rewind(toMicros);
            book.rewind(toMicros);
            followRestatement(spotBefore);
        }
    }

    /** Call after an input that may have restated contracts, or taken an action back. */
    private void followRestatement(double spotBefore) {
        if (price.spot() != spotBefore) {
            clean.restoreSpot(price.spot());
        }
        announceRestatedHedges(price.nowMicros());
    }

    private void announceRestatedHedges(long timeMicros) {
        hedge.unannounced().forEach(contractId -> hedge.announce(price.value(contractId, timeMicros)));
    }

    /** What both the forecasts and the book warn of. */
    private List<String> warnings() {
        List<String> warnings = new ArrayList<>(0);
        variance.warning().ifPresent(warnings::add);
        price.warning().ifPresent(warnings::add);
        return warnings;
    }

    /** For a live feed that has brought no usable tick for this long. Says whether there is anything new to save. */
    public boolean onSilence(Duration silence) {
        int before = book.condition();
        book.onSilence(silence, clean.usualGapSeconds());
        return book.condition() != before;
    }

    /** An input has been lost to a failure, so the book is stale until the next good tick. Sends its entries. */
    public void onFailure() {
        price.onSilence();
        book.onFailure();
    }

    private final class Cleaned implements CleanListener {
        @Override
        public void onTicks(Ticks ticks) {
            variance.add(ticks);
            forecast.add(ticks);
            book.onTicks();
            price.onTicks(ticks);
        }

        @Override
        public void onConfirmedJump() {
            variance.distrustOpeningPrice();
        }

        @Override
        public void onClock(long timeMicros) {
            price.advanceTo(timeMicros);
            book.onClock(timeMicros, clean.usualGapSeconds());
        }

        @Override
        public void onPause(long timeMicros) {
            price.advanceTo(timeMicros);
            book.sendOwed();
        }

        @Override
        public void onCheckpoint(Checkpoint checkpoint) {
            Measurement measured = variance.measure(checkpoint.timeMicros());
            outputs.accept(measured.toVariances(symbol));
            Calibration calibration = calibrate.fit(measured, checkpoint);
            // What falls due up to the checkpoint is priced with the fit before it.
            price.advanceTo(checkpoint.timeMicros());
            outputs.accept(calibration);
            forecast.onCalibration(calibration);
            velocity.onCalibration(calibration, measured.resolutionSeconds());
            price.onCalibration(calibration);
            book.onCalibration(calibration);
            List<String> warnings = warnings();
            calibrate.warning().ifPresent(warnings::add);
            VarianceCurve curve = price.curve();
            outputs.accept(forecasts.write(calibration, curve, calibrate.modelError(), warnings));
            if (calibration.spot() != null && calibration.spotTime() != null) {
                observer.accept(new Observation(
                        symbol,
                        checkpoint.timeMicros(),
                        calibration.spot(),
                        Micros.of(calibration.spotTime()),
                        curve,
                        curve == null ? null : forecast.forecastCurve(curve.basis()),
                        price.givenVelocity()));
            }
        }

        @Override
        public double expectedActivityAt(long timeMicros) {
            return forecast.activityAt(timeMicros);
        }

        @Override
        public long nextActionMicros() {
            return price.nextActionMicros();
        }

        @Override
        public InstrumentAction takeAction() {
            variance.skipNextMove();
            forecast.skipNextMove();
            velocity.skipNextMove();
            InstrumentAction action = price.takeAction();
            announceRestatedHedges(Math.max(price.nowMicros(), action.atMicros()));
            return action;
        }

        @Override
        public void onReject(Reject reject) {
            outputs.accept(reject);
        }

        @Override
        public void onBadPrice(double badPrice) {
            book.onBadPrice(badPrice);
        }
    }

    private final class Valued implements PriceListener {
        @Override
        public void onRound(long timeMicros) {
            book.onRound(timeMicros);
        }

        @Override
        public void onPriced(PricedContract priced, Occasion occasion) {
            outputs.accept(priced.price());
            hedge.announce(priced);
            book.onPriced(
                    priced, occasion == Occasion.ROUND, occasion == Occasion.REPEAT ? null : hedge.follow(priced));
        }

        @Override
        public void onUnpriced(Contract contract, ContractState state, boolean isInRound) {
            announceRestatedHedges(price.nowMicros());
            book.onUnpriced(contract, state, isInRound);
        }

        @Override
        public void onRestated(Contract before, Contract after, Restatement change) {
            hedge.restate(before, after, change);
            book.owe();
        }

        @Override
        public boolean isHedged(Contract contract) {
            return hedge.secondary(contract) != null;
        }
    }

    public CleanStage clean() {
        return clean;
    }

    /** Hands over what the engine knows after each calibration that has a spot. */
    public Engine observedBy(Consumer<Observation> newObserver) {
        observer = newObserver;
        return this;
    }

    public PriceStage price() {
        return price;
    }

    public List<StoredStage> stages() {
        return stages;
    }

    /** The stages that hold nothing but what ticks have taught them. */
    public List<StoredStage> learningStages() {
        return List.of(variance, calibrate, forecast, velocity);
    }
}
