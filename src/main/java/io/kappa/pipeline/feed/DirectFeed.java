package io.kappa.pipeline.feed;

import io.kappa.pipeline.Input;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.Output;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.engine.Engine;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;

/** Runs instruments in the caller's thread, with no broker. */
public final class DirectFeed implements Feed {
    private final Function<String, InstrumentSettings> settings;
    private final Consumer<Output> outputs;
    private final Map<String, Engine> engines = new HashMap<>();

    public DirectFeed(Function<String, InstrumentSettings> settings, Consumer<Output> outputs) {
        this.settings = settings;
        this.outputs = outputs;
    }

    @Override
    public void send(String symbol, Input input) {
        engines.computeIfAbsent(symbol, name -> new Engine(name, settings.apply(name), outputs))
                .accept(input);
    }

    @Override
    public void reject(Reject reject) {
        outputs.accept(reject);
    }

    @Override
    public void barrier() {}
}
