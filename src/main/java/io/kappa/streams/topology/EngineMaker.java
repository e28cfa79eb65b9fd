package io.kappa.streams.topology;

import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.engine.Engine;
import io.kappa.pipeline.state.StoredStage;
import java.util.List;
import java.util.function.Consumer;

/** Makes a partition's engines. No known input makes a real one fail, so the tests of failure bring faulty ones. */
interface EngineMaker {
    Engine make(String symbol, InstrumentSettings settings, Consumer<Publication> outputs);

    /** What is saved and restored of an engine. */
    default List<StoredStage> stagesOf(Engine engine) {
        return engine.stages();
    }
}
