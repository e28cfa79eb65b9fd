package io.kappa.pipeline.feed;

import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.engine.Engine;
import java.util.function.Consumer;
import java.util.function.Function;

/** Makes each symbol's engine, for a feed that runs them in this process. */
@FunctionalInterface
public interface EngineFactory {
    Engine create(String symbol, Consumer<Publication> outputs);

    static EngineFactory of(Function<String, InstrumentSettings> settings) {
        return (symbol, outputs) -> new Engine(symbol, settings.apply(symbol), outputs);
    }

    /** See {@link Engine#outliningBook}. */
    default EngineFactory outliningBook() {
        return (symbol, outputs) -> create(symbol, outputs).outliningBook();
    }
}
