package io.kappa.streams.topology;

import io.kappa.pipeline.InstrumentSettings;
import java.util.function.Function;

/**
 * What the topology runs with.
 *
 * @param instruments each symbol's settings; called from every stream thread
 * @param isLive whether the wall clock prices held ticks and removes idle symbols. A replay leaves it out.
 */
public record TopologySettings(
        Function<String, InstrumentSettings> instruments, PipelineLimits limits, boolean isLive) {}
