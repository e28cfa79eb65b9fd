package io.kappa.pipeline.feed;

import io.kappa.pipeline.Incoming;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.engine.Engine;
import io.kappa.pipeline.engine.Observation;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;

/** A feed with no broker. It keeps an {@link Engine} for each symbol, and runs it in the caller's thread. */
public final class DirectFeed implements Feed {
    private final EngineFactory newEngine;
    private final Consumer<Publication> outputs;
    private final Consumer<Observation> observer;
    private final Map<String, Engine> engines = new HashMap<>();

    public DirectFeed(Function<String, InstrumentSettings> settings, Consumer<Publication> outputs) {
        this(settings, outputs, observation -> {});
    }

    public DirectFeed(
            Function<String, InstrumentSettings> settings,
            Consumer<Publication> outputs,
            Consumer<Observation> observer) {
        this(EngineFactory.of(settings), outputs, observer);
    }

    DirectFeed(EngineFactory newEngine, Consumer<Publication> outputs, Consumer<Observation> observer) {
        this.observer = observer;
        this.newEngine = newEngine;
        this.outputs = outputs;
    }

    @Override
    public void send(String symbol, Incoming input) {
        engines.computeIfAbsent(symbol, name -> newEngine.create(name, outputs).observedBy(observer))
                .accept(input);
    }

    @Override
    public void reject(Reject reject) {
        outputs.accept(reject);
    }

    @Override
    public void barrier() {}
}
