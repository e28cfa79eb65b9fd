package io.kappa.pipeline.calibrate;

import io.kappa.calibration.CalibrationStatus;
import io.kappa.calibration.TauLimit;
import io.kappa.model.ModelParameters;
import org.jspecify.annotations.Nullable;

/**
 * What one measurement says about the model: a status and, if that is usable, the fitted values.
 *
 * @param estimate present exactly when the status is usable
 * @param tauLimit set when tau lies outside what the lags resolve, which may be why there is no estimate
 */
public record FitResult(
        CalibrationStatus status,
        @Nullable Estimate estimate,
        @Nullable TauLimit tauLimit) {
    /** A 95% confidence interval. */
    record Interval(double low, double high) {}

    /** The fitted values, as {@code Calibration} describes them. Tau has no interval where it is set to 0. */
    record Estimate(
            ModelParameters parameters,
            double noiseVariance,
            Interval sigmaPerSqrtSecond,
            @Nullable Interval tauSeconds,
            double misfit,
            @Nullable Double modelError) {}

    static FitResult without(CalibrationStatus status) {
        return new FitResult(status, null, null);
    }
}
