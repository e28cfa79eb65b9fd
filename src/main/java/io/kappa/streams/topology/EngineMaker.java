package io.kappa.streams.topology;

import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.engine.Engine;
import io.kappa.pipeline.state.StoredStage;
import java.util.List;
import java.util.function.Consumer;

/**
 * Makes a partition's engines. It exists so that tests can supply faulty ones, since no known input makes a real engine
 * fail.
 */
interface EngineMaker {
    Engine make(String symbol, InstrumentSettings settings, Consumer<Publication> outputs);

    /** What is saved and restored of an engine. */
    default List<StoredStage> stagesOf(Engine engine) {
        return engine.stages();
    }
}
