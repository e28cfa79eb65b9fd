package io.kappa.pipeline;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.fields.Checks;

/** Takes an instrument's time back after a wrong clock. Its contracts, its hedges and what it has learnt all stay. */
public record Reset(long toMicros) implements Input {
    public Reset {
        Checks.requireTime("the time to reset to", Micros.toInstant(toMicros));
    }
}
