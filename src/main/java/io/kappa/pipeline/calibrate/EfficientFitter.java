package io.kappa.pipeline.calibrate;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.variance.MeasuredVariances;
import java.nio.ByteBuffer;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Makes one instrument's {@link EfficientFit}s. Working out their weights costs far more than the rest of a fit, and a
 * minute adds little to a window. So try {@link #follow} first, which reuses the last weights, and call
 * {@link #improve} when that gives nothing.
 */
final class EfficientFitter {
    private static final long WEIGHTS_LIFE_MICROS = 15 * Micros.PER_MINUTE;
    private static final double FLOOR_FALL_SECONDS = 1800;

    private final LongUnaryOperator clock;
    private final Runnable onChange;
    private long lastFitMicros;
    private double floor;

    /** The fit for which the kept weights were worked out. */
    private @Nullable EfficientFit lastFit;

    /** {@code clock} turns a time into the microseconds by which the weights and their floor age. */
    EfficientFitter(LongUnaryOperator clock, Runnable onChange) {
        this.clock = clock;
        this.onChange = onChange;
    }

    /** A fit under the kept weights, or null if it is time for new ones. */
    @Nullable
    EfficientFit follow(MeasuredVariances measured, boolean hasTau) {
        return lastFit != null
                        && lastFit.curve().tauSeconds() > 0 == hasTau
                        && ageMicros(measured) < WEIGHTS_LIFE_MICROS
                ? lastFit.followedTo(measured)
                : null;
    }

    void dropWeights() {
        if (lastFit != null) {
            lastFit = null;
            onChange.run();
        }
    }

    /** A fit under new weights, which are then kept. */
    EfficientFit improve(FittedCurve relative, MeasuredVariances measured) {
        lastFit = EfficientFit.from(relative, measured, wanted -> smoothedFloor(measured, wanted));
        lastFitMicros = measured.timeMicros();
        onChange.run();
        return lastFit;
    }

    /**
     * The floor that the data needs can leap to and fro, above all after an open. A higher floor protects the fit from
     * whatever caused it, so a rise counts at once, while a fall is gradual.
     */
    private double smoothedFloor(MeasuredVariances measured, double wanted) {
        if (wanted >= floor) {
            floor = wanted;
        } else {
            double memory = Math.exp(-Micros.toSeconds(ageMicros(measured)) / FLOOR_FALL_SECONDS);
            floor = wanted * Math.pow(floor / wanted, memory);
        }
        return floor;
    }

    private long ageMicros(MeasuredVariances measured) {
        return Math.abs(clock.applyAsLong(measured.timeMicros()) - clock.applyAsLong(lastFitMicros));
    }

    void save(ByteBuffer out) {
        out.putLong(lastFitMicros).putDouble(floor);
        if (lastFit != null) {
            lastFit.save(out);
        }
    }

    void restore(ByteBuffer in) {
        lastFitMicros = in.getLong();
        floor = in.getDouble();
        lastFit = in.hasRemaining() ? EfficientFit.restore(in) : null;
    }
}
