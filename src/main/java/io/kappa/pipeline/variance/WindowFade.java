package io.kappa.pipeline.variance;

/**
 * The weights of a window that fades. In a window of N sessions, a return counts in full until it is N/2 sessions old,
 * and its weight then falls in a straight line to 0 at 3N/2. So the weights add up to N sessions, as in a plain window,
 * and an outlier is still forgotten wholly.
 *
 * <p>Age is the trading time that has been observed since, so weights stand still over a close or an outage. It follows
 * from the panes alone, and nothing is stored for it.
 */
record WindowFade(int windowSessions) {
    /** The age at which the weight reaches 0, as a multiple of the window. */
    static final double REACH = 1.5;

    /** The age at which the weight reaches 0. */
    double reachSessions() {
        return REACH * windowSessions;
    }

    /**
     * Each pane's weight, which is that of its middle.
     *
     * @param panes oldest first
     * @param sessionSeconds how much trading time is observed in a usual session; with 0, nothing has aged
     */
    double[] weights(Pane[] panes, double sessionSeconds) {
        double[] weights = new double[panes.length];
        long laterSeconds = 0;
        for (int i = panes.length - 1; i >= 0; i--) {
            double ageSessions = sessionSeconds == 0 ? 0 : (laterSeconds + panes[i].seconds() / 2.0) / sessionSeconds;
            weights[i] = Math.max(0, Math.min(1, REACH - ageSessions / windowSessions));
            laterSeconds += panes[i].seconds();
        }
        return weights;
    }
}
