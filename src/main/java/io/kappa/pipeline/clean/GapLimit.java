package io.kappa.pipeline.clean;

import java.nio.ByteBuffer;

/**
 * Learns how long a gap in a feed may be and still count as ordinary: ten of its usual gaps, or a given floor if that
 * is longer.
 */
public final class GapLimit {
    private static final int USUAL_GAPS = 10;
    private static final double LEARNING_RATE = 1.0 / 32;

    private final double floorSeconds;
    private double usualSeconds;

    public GapLimit(double floorSeconds) {
        this.floorSeconds = floorSeconds;
    }

    public double seconds() {
        double learnt = USUAL_GAPS * usualSeconds;
        return learnt > floorSeconds ? learnt : floorSeconds;
    }

    public double usualSeconds() {
        return usualSeconds;
    }

    /**
     * A gap is capped at the limit, so that one outage hardly moves the mean, while a feed that stays slower is soon
     * learnt.
     */
    public void learn(double gapSeconds) {
        double limit = seconds();
        double capped = gapSeconds < limit ? gapSeconds : limit;
        usualSeconds += usualSeconds == 0 ? capped : LEARNING_RATE * (capped - usualSeconds);
    }

    public void save(ByteBuffer out) {
        out.putDouble(usualSeconds);
    }

    public void restore(ByteBuffer in) {
        usualSeconds = in.getDouble();
    }
}
