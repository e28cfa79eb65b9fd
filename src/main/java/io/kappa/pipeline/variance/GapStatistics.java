package io.kappa.pipeline.variance;

import java.nio.ByteBuffer;

/**
 * Sums up the gaps between events, such as ticks, in whole seconds. It tells whether they are regular bars or come at
 * random times, which decides the lags that can be measured.
 */
final class GapStatistics {
    /**
     * Events are bars if their commonest gap leads the vote by this share of the time. One that fills over nine tenths
     * of it always does.
     */
    private static final double BAR_LEAD = 0.8;

    private static final int SECONDS_PER_HOUR = 3600;

    private long totalSeconds;
    private long squaredSeconds;

    // Boyer and Moore's majority vote finds the commonest gap in constant memory. Each gap votes with its length.
    private int commonGapSeconds;
    private long leadSeconds;

    void add(int gapSeconds) {
        totalSeconds += gapSeconds;
        squaredSeconds += (long) gapSeconds * gapSeconds;
        vote(gapSeconds, gapSeconds);
    }

    GapStatistics include(GapStatistics other) {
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

    /**
     * How old the latest event is at a random moment, on average. For a Poisson process that is the mean gap, and it is
     * longer where events come in bursts.
     */
    double meanAgeSeconds() {
        return totalSeconds == 0 ? Double.POSITIVE_INFINITY : squaredSeconds / (2.0 * totalSeconds);
    }

    void save(ByteBuffer out) {
        out.putLong(totalSeconds)
                .putLong(squaredSeconds)
                .putInt(commonGapSeconds)
                .putLong(leadSeconds);
    }

    static GapStatistics restore(ByteBuffer in) {
        GapStatistics spacing = new GapStatistics();
        spacing.totalSeconds = in.getLong();
        spacing.squaredSeconds = in.getLong();
        spacing.commonGapSeconds = in.getInt();
        spacing.leadSeconds = in.getLong();
        return spacing;
    }
}
