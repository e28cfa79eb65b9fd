package io.kappa.pipeline.variance;

/**
 * Estimates the sampling error of the measured variances from how much the panes differ. The test for a tau and the
 * confidence intervals both rest on it.
 *
 * <p>Returns overlap, so panes that are short beside a lag are not independent. They are therefore summed in
 * overlapping batches that are longer than the lag, which is Meketon and Schmeiser's estimator.
 */
public final class PaneScatter {
    private static final double LAGS_PER_BATCH = 1.5;
    private static final int MIN_BATCHES = 4;

    /**
     * What each pane adds to the relative error of each lag's variance, at the index {@code pane * lags + lag}. Each
     * lag's shares add up to 0.
     */
    private final double[] shares;

    private final int panes;

    /** How many panes of equal weight would tell as much about the scatter. Fewer than there are, if the window fades. */
    private final double effectivePanes;

    private final double paneSeconds;

    /** A standard error, and the degrees of freedom behind it. */
    public record Uncertainty(double standardError, int degreesOfFreedom) {}

    PaneScatter(double[] shares, int panes, double effectivePanes, double paneSeconds) {
        this.shares = shares;
        this.panes = panes;
        this.effectivePanes = effectivePanes;
        this.paneSeconds = paneSeconds;
    }

    public boolean isMeasurable() {
        return effectivePanes >= MIN_BATCHES;
    }

    /** The uncertainty of a weighted sum of the variances' relative errors. */
    public Uncertainty uncertaintyOf(double[] weights, double longestLagSeconds) {
        double[] combined = new double[panes];
        for (int lag = 0; lag < weights.length; lag++) {
            double weight = weights[lag];
            for (int pane = 0, at = lag; weight != 0 && pane < panes; pane++, at += weights.length) {
                combined[pane] += weight * shares[at];
            }
        }
        int batch = Math.min(
                (int) Math.ceil(LAGS_PER_BATCH * longestLagSeconds / paneSeconds), (int) effectivePanes / MIN_BATCHES);
        double squares = 0;
        double batchSum = 0;
        // Batches wrap around, so that every pane counts equally.
        for (int pane = 0; pane < panes + batch - 1; pane++) {
            batchSum += combined[pane < panes ? pane : pane - panes] - (pane >= batch ? combined[pane - batch] : 0);
            squares += pane >= batch - 1 ? batchSum * batchSum : 0;
        }
        double variance = squares / batch * effectivePanes / (effectivePanes - batch);
        double batches = effectivePanes / batch;
        return new Uncertainty(Math.sqrt(variance), (int) ((batch == 1 ? 1 : 1.35) * (batches - 1)));
    }
}
