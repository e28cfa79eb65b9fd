package io.kappa.pipeline.variance;

import java.nio.ByteBuffer;

/** A tally of the gaps between events, in whole seconds, that tells bars from random times. */
final class Spacing {
    /** The commonest gap must lead by this share of the time, which it does if it fills nine tenths. */
    private static final double BAR_LEAD = 0.8;

    private static final int SECONDS_PER_HOUR = 3600;

    private long totalSeconds;
    private long squaredSeconds;

    // Boyer and Moore's majority vote, in which each gap votes with its length.
    private int commonGapSeconds;
    private long leadSeconds;

    void add(int gapSeconds) {
        totalSeconds += gapSeconds;
        squaredSeconds += (long) gapSeconds * gapSeconds;
        vote(gapSeconds, gapSeconds);
    }

    Spacing include(Spacing other) {
        totalSeconds += other.totalSeconds;
        squaredSeconds += other.squaredSeconds;
        vote(other.commonGapSeconds, other.leadSeconds);
        return this;
    }

    private void vote(int gapSeconds, long votes) {
        if (gapSeconds == commonGapSeconds) {
            leadSeconds += votes;
        } else if (votes > leadSeconds) {
            commonGapSeconds = gapSeconds;
            leadSeconds = votes - leadSeconds;
        } else {
            leadSeconds -= votes;
        }
    }

    long totalSeconds() {
        return totalSeconds;
    }

    /** The length of the bars, or 0 if the events are not bars. */
    int barSeconds() {
        boolean regular = leadSeconds > BAR_LEAD * totalSeconds;
        return regular && SECONDS_PER_HOUR % commonGapSeconds == 0 ? commonGapSeconds : 0;
    }

    /** The mean age of the latest event. It is the mean gap of a Poisson process, and longer where events come in bursts. */
    double meanAgeSeconds() {
        return totalSeconds == 0 ? Double.POSITIVE_INFINITY : squaredSeconds / (2.0 * totalSeconds);
    }

    void save(ByteBuffer out) {
        out.putLong(totalSeconds)
                .putLong(squaredSeconds)
                .putInt(commonGapSeconds)
                .putLong(leadSeconds);
    }

    static Spacing restore(ByteBuffer in) {
        Spacing spacing = new Spacing();
        spacing.totalSeconds = in.getLong();
        spacing.squaredSeconds = in.getLong();
        spacing.commonGapSeconds = in.getInt();
        spacing.leadSeconds = in.getLong();
        return spacing;
    }
}
