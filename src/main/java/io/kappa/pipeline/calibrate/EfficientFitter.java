package io.kappa.pipeline.calibrate;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.variance.Measurement;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Makes one instrument's {@link EfficientFit}s. Their weights cost far more than the rest, and a minute adds little to a
 * window, so the weights are kept for as long as they suit.
 */
final class EfficientFitter {
    private static final long WEIGHTS_LIFE_MICROS = 15 * Micros.PER_MINUTE;
    private static final double FLOOR_FALL_SECONDS = 1800;

    private final Runnable onChange;
    private long weighedMicros;
    private double floor;
    private @Nullable EfficientFit weighed;

    EfficientFitter(Runnable onChange) {
        this.onChange = onChange;
    }

    /** A fit under the kept weights, or null if it is time for new ones. */
    @Nullable
    EfficientFit follow(Measurement measured, boolean hasTau) {
        return weighed != null
                        && weighed.curve().tauSeconds() > 0 == hasTau
                        && ageMicros(measured) < WEIGHTS_LIFE_MICROS
                ? weighed.followedTo(measured)
                : null;
    }

    void dropWeights() {
        if (weighed != null) {
            weighed = null;
            onChange.run();
        }
    }

    /** A fit under new weights, which are then kept. */
    EfficientFit improve(Curve relative, Measurement measured) {
        weighed = EfficientFit.from(relative, measured, wanted -> floorAt(measured, wanted));
        weighedMicros = measured.timeMicros();
        onChange.run();
        return weighed;
    }

    /**
     * What the data asks for can leap to and fro, above all after an open. A rise shields the fit from what caused it, so
     * it counts at once, while a fall is gradual.
     */
    private double floorAt(Measurement measured, double wanted) {
        double memory = Math.exp(-Micros.toSeconds(ageMicros(measured)) / FLOOR_FALL_SECONDS);
        floor = wanted >= floor ? wanted : wanted * Math.pow(floor / wanted, memory);
        return floor;
    }

    private long ageMicros(Measurement measured) {
        return Math.abs(measured.timeMicros() - weighedMicros);
    }

    void save(ByteBuffer out) {
        out.putLong(weighedMicros).putDouble(floor);
        if (weighed != null) {
            weighed.save(out);
        }
    }

    void restore(ByteBuffer in) {
        weighedMicros = in.getLong();
        floor = in.getDouble();
        weighed = in.hasRemaining() ? EfficientFit.restore(in) : null;
    }
}
