package io.kappa.pipeline.engine;

import io.kappa.model.VelocityEstimate;
import io.kappa.pipeline.forecast.VarianceCurve;
import org.jspecify.annotations.Nullable;

/**
 * All that the engine knew of an instrument at one calibration. It rests on earlier ticks alone.
 *
 * @param curve what prices were made of
 * @param forecast the forecast, whether or not prices used it; null until there is one
 * @param velocity null unless prices were given it
 */
public record Observation(
        String symbol,
        long timeMicros,
        double spot,
        long spotMicros,
        @Nullable VarianceCurve curve,
        @Nullable VarianceCurve forecast,
        @Nullable VelocityEstimate velocity) {
    public Observation withSpot(double other) {
        return new Observation(symbol, timeMicros, other, spotMicros, curve, forecast, velocity);
    }
}
