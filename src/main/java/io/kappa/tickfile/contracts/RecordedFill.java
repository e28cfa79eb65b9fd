package io.kappa.tickfile.contracts;

import io.kappa.pipeline.Fill;

/**
 * A fill from a file, with its place among the ticks.
 *
 * @param dueMicros it is played after the ticks up to this time, which for a correction may be later than its own
 */
public record RecordedFill(String underlying, Fill fill, long dueMicros) {}
