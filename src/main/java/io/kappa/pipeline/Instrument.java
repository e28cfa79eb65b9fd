package io.kappa.pipeline;

import io.kappa.pipeline.engine.Engine;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * The whole pipeline for one symbol. Give {@link #accept} its {@link Ticks}, {@link Contract}s and other inputs in
 * order. Each call hands over the variances, calibrations, prices, hedge signals and rejects that the input causes. At
 * the end of a recording, send {@link Clock#closing} to get the last results. Not thread-safe.
 */
public final class Instrument {
    private final String symbol;
    private final InstrumentSettings settings;
    private final Engine engine;
    private Consumer<? super Publication> receiver = output -> {};

    public Instrument(String symbol, InstrumentSettings settings) {
        this.symbol = symbol;
        this.settings = settings;
        this.engine = new Engine(symbol, settings, output -> receiver.accept(output));
    }

    public String symbol() {
        return symbol;
    }

    public InstrumentSettings settings() {
        return settings;
    }

    /** Runs one input through the stages, and hands over its results in time order. */
    public void accept(Input input, Consumer<? super Output> outputs) {
        acceptAndPublish(input, publication -> {
            if (publication instanceof Output output) {
                outputs.accept(output);
            }
        });
    }

    /** As {@link #accept}, and also hands over the kinds of result that are no {@link Output}, such as a {@link Forecast}. */
    public void acceptAndPublish(Input input, Consumer<? super Publication> publications) {
        receiver = publications;
        engine.accept(input);
    }

    /** Books a trade, and hands over the {@link Portfolio} and the {@link Orders} that follow from it. */
    public void acceptFill(Fill fill, Consumer<? super Publication> publications) {
        receiver = publications;
        engine.accept(fill);
    }

    /** The surface that prices now come from. Empty unless the settings ask for one, and an expiry has been fitted. */
    public Optional<VolatilitySurface> surface() {
        return engine.surface();
    }
}
