package io.kappa.pipeline.calibrate;

import io.kappa.calendar.Micros;
import java.nio.ByteBuffer;

/**
 * The floor that an {@link EfficientFit} uses. What the data asks for can leap to and fro from one minute to the next,
 * above all after an open. A rise shields the fit from what caused it, so it counts at once, while a fall is gradual.
 */
final class ErrorFloor {
    private static final double FALL_SECONDS = 1800;

    private long usedMicros;
    private double floor;

    double at(long timeMicros, double wanted) {
        double memory = Math.exp(-Math.abs(Micros.toSeconds(timeMicros - usedMicros)) / FALL_SECONDS);
        floor = wanted >= floor ? wanted : wanted * Math.pow(floor / wanted, memory);
        usedMicros = timeMicros;
        return floor;
    }

    void save(ByteBuffer out) {
        out.putLong(usedMicros).putDouble(floor);
    }

    void restore(ByteBuffer in) {
        usedMicros = in.getLong();
        floor = in.getDouble();
    }
}
