package io.kappa.pipeline.clean;

import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The clean stage's signal that a calibration is due, with the figures of its own that the calibration reports.
 *
 * @param timeMicros a boundary of the calibration interval. Every accepted tick up to it has been passed on.
 * @param spot the last accepted price, or null before the first
 */
public record Checkpoint(
        long timeMicros,
        @Nullable Double spot,
        @Nullable Instant spotTime,
        long ticksAccepted,
        long ticksRejected,
        Map<String, Long> ticksDropped) {}
