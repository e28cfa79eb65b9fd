package io.kappa.pipeline.clean;

import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Asks for variances and a calibration of the ticks so far, and says what cleaning made of them. */
public record Checkpoint(
        long timeMicros,
        @Nullable Double spot,
        @Nullable Instant spotTime,
        long ticksAccepted,
        long ticksRejected,
        Map<String, Long> ticksDropped) {}
