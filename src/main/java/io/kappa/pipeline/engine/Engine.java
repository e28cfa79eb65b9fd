package io.kappa.pipeline.engine;

import io.kappa.pipeline.Calibration;
import io.kappa.pipeline.Clock;
import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.Input;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.Output;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.calibrate.CalibrateStage;
import io.kappa.pipeline.clean.Checkpoint;
import io.kappa.pipeline.clean.CleanListener;
import io.kappa.pipeline.clean.CleanStage;
import io.kappa.pipeline.hedge.HedgeStage;
import io.kappa.pipeline.price.PriceStage;
import io.kappa.pipeline.price.Priced;
import io.kappa.pipeline.state.StoredStage;
import io.kappa.pipeline.variance.Measurement;
import io.kappa.pipeline.variance.VarianceStage;
import java.util.List;
import java.util.function.Consumer;

/**
 * One instrument's stages, wired together. Files, the library and the topology all run this. Not thread-safe.
 *
 * <pre>
 * ticks -> clean -> variance -> calibrate -> price -> hedge
 * contracts ---------------------------------^
 * </pre>
 */
public final class Engine {
    private final String symbol;
    private final CleanStage clean;
    private final VarianceStage variance;
    private final CalibrateStage calibrate;
    private final PriceStage price;
    private final HedgeStage hedge;
    private final List<StoredStage> stages;
    private final Consumer<Output> outputs;

    /** {@code outputs} takes the results in time order, during the call that causes them. */
    public Engine(String symbol, InstrumentSettings settings, Consumer<Output> outputs) {
        this.symbol = symbol;
        this.outputs = outputs;
        clean = new CleanStage(symbol, settings, new Cleaned());
        variance = new VarianceStage(settings);
        calibrate = new CalibrateStage(symbol, settings);
        price = new PriceStage(symbol, settings, this::onPriced, outputs::accept);
        hedge = new HedgeStage(settings.pricing(), outputs::accept);
        stages = List.of(clean, variance, calibrate, price, hedge);
    }

    public void accept(Input input) {
        if (input instanceof Ticks ticks) {
            clean.clean(ticks);
        } else if (input instanceof Clock clock) {
            clean.advanceTo(clock.timeMicros());
        } else if (input instanceof ContractChange change) {
            price.onChange(change);
        } else {
            throw new IllegalArgumentException("no stage takes " + input);
        }
    }

    private final class Cleaned implements CleanListener {
        @Override
        public void onTicks(Ticks ticks) {
            variance.add(ticks);
            price.onTicks(ticks);
        }

        @Override
        public void onConfirmedJump() {
            variance.distrustOpeningPrice();
        }

        @Override
        public void onClock(long timeMicros) {
            price.advanceTo(timeMicros);
        }

        @Override
        public void onCheckpoint(Checkpoint checkpoint) {
            Measurement measured = variance.measure(checkpoint.timeMicros());
            outputs.accept(measured.toVariances(symbol, checkpoint.timeMicros()));
            Calibration calibration = calibrate.fit(measured, checkpoint);
            // What falls due up to the checkpoint is priced with the fit before it.
            price.advanceTo(checkpoint.timeMicros());
            outputs.accept(calibration);
            price.onCalibration(calibration);
        }

        @Override
        public void onReject(Reject reject) {
            outputs.accept(reject);
        }
    }

    private void onPriced(Priced priced) {
        outputs.accept(priced.price());
        hedge.follow(priced);
    }

    public CleanStage clean() {
        return clean;
    }

    public PriceStage price() {
        return price;
    }

    public List<StoredStage> stages() {
        return stages;
    }
}
