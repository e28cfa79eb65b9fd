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
 * @param source which of the model's two sigmas is in force; null until a forecast has been read
 * @param staleCause a sentence; null unless the figures are stale
 * @param pricesUse every source that the prices' sigma really comes from, in a word each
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
        boolean usesQuotes,
        @Nullable String staleCause,
        String pricesUse) {}
