package io.kappa.pipeline.forecast;

import io.kappa.model.ModelParameters;
import io.kappa.pipeline.Calibration;
import io.kappa.pipeline.state.StateBytes;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The sigma and tau that prices start from: those of the last usable fit, or the configured starting values.
 *
 * @param nightVariance the variance of one close-to-open return; 0 until one has been seen
 * @param calibrationTime null for starting values
 */
public record PricingBasis(
        ModelParameters parameters,
        double nightVariance,
        @Nullable Instant calibrationTime) {
    public static PricingBasis starting(ModelParameters parameters) {
        return new PricingBasis(parameters, 0, null);
    }

    public static PricingBasis of(Calibration usable) {
        ModelParameters parameters = new ModelParameters(
                Objects.requireNonNull(usable.sigmaPerSqrtSecond()), Objects.requireNonNull(usable.tauSeconds()));
        return new PricingBasis(parameters, Objects.requireNonNullElse(usable.overnightVariance(), 0.0), usable.time());
    }

    public static PricingBasis read(ByteBuffer in) {
        ModelParameters parameters = new ModelParameters(in.getDouble(), in.getDouble());
        return new PricingBasis(parameters, in.getDouble(), StateBytes.time(in));
    }

    public void write(ByteBuffer out) {
        out.putDouble(parameters.sigmaPerSqrtSecond()).putDouble(parameters.tauSeconds());
        out.putDouble(nightVariance);
        StateBytes.putTime(out, calibrationTime);
    }

    public boolean isProvisional() {
        return calibrationTime == null;
    }
}
