package io.kappa.web.dashboard;

import io.kappa.calibration.CalibrationStatus;
import io.kappa.pipeline.Forecast;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One line of the overview.
 *
 * @param status null until a calibration has been read
 * @param ageSeconds the wall-clock time since the output first showed the last tick
 * @param provisional whether the latest option price came from the configured starting values
 * @param source where the prices' sigma comes from; null until a forecast has been read
 */
public record InstrumentRow(
        String symbol,
        @Nullable CalibrationStatus status,
        @Nullable Double spot,
        @Nullable Instant spotTime,
        @Nullable Double ageSeconds,
        boolean stale,
        @Nullable Double sigma,
        @Nullable Double tauSeconds,
        @Nullable Double misfit,
        @Nullable Long ticksAccepted,
        @Nullable Long ticksRejected,
        int contracts,
        boolean provisional,
        Forecast.@Nullable Source source,
        @Nullable Double sigmaNow,
        boolean usesQuotes) {}
