package io.kappa.pipeline.variance;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A window's panes, added up under their weights. In a window that does not fade, every weight is 1.
 *
 * @param squares for each lag, the weighted sum of squared log returns, and {@code counts} the sum of their weights
 * @param effectiveCounts for each lag, how many returns of equal weight would give as precise a mean: the square of the
 *     sum of the weights, over the sum of their squares
 * @param ticks the gaps between ticks, and {@code priceChanges} those between changes of price. They only choose the
 *     lags, so a pane counts here in full for as long as it has any weight.
 * @param overnightVariance the weighted mean square of the close-to-open log returns, or null if there is none
 */
@SuppressWarnings("ArrayRecordComponent") // Sums are never compared.
record WindowSums(
        Pane[] panes,
        double[] weights,
        double[] squares,
        double[] counts,
        double[] effectiveCounts,
        GapStatistics ticks,
        GapStatistics priceChanges,
        @Nullable Double overnightVariance) {

    /** Gives every pane a weight of 1. {@code total} is their sum, which the window keeps from one fit to the next. */
    static WindowSums plain(Pane[] panes, Pane total) {
        double[] weights = new double[panes.length];
        Arrays.fill(weights, 1);
        double[] counts = new double[Lags.COUNT];
        for (int lag = 0; lag < Lags.COUNT; lag++) {
            counts[lag] = total.counts()[lag];
        }
        Double overnight = meanOrNull(total.overnightSquares(), total.nights());
        return new WindowSums(
                panes, weights, total.squares(), counts, counts, total.ticks(), total.priceChanges(), overnight);
    }

    static WindowSums weighted(Pane[] panes, double[] weights) {
        double[] squares = new double[Lags.COUNT];
        double[] counts = new double[Lags.COUNT];
        double[] squaredWeights = new double[Lags.COUNT];
        GapStatistics ticks = new GapStatistics();
        GapStatistics priceChanges = new GapStatistics();
        double overnightSquares = 0;
        double nights = 0;
        for (int i = 0; i < panes.length; i++) {
            Pane pane = panes[i];
            double weight = weights[i];
            if (weight == 0) {
                continue;
            }
            for (int lag = 0; lag < Lags.COUNT; lag++) {
                double count = weight * pane.counts()[lag];
                squares[lag] += weight * pane.squares()[lag];
                counts[lag] += count;
                squaredWeights[lag] += weight * count;
            }
            ticks.include(pane.ticks());
            priceChanges.include(pane.priceChanges());
            overnightSquares += weight * pane.overnightSquares();
            nights += weight * pane.nights();
        }
        double[] effectiveCounts = new double[Lags.COUNT];
        for (int lag = 0; lag < Lags.COUNT; lag++) {
            effectiveCounts[lag] = counts[lag] == 0 ? 0 : counts[lag] / squaredWeights[lag] * counts[lag];
        }
        Double overnight = meanOrNull(overnightSquares, nights);
        return new WindowSums(panes, weights, squares, counts, effectiveCounts, ticks, priceChanges, overnight);
    }

    private static @Nullable Double meanOrNull(double sum, double count) {
        return count == 0 ? null : sum / count;
    }

    /** The weighted mean square of the returns at a lag. */
    double variance(int lag) {
        return squares[lag] / counts[lag];
    }

    /** How the panes scatter about these lags' variances, all of which must be positive. */
    PaneScatter scatter(int[] lags, double[] variances) {
        double[] shares = new double[panes.length * lags.length];
        int filled = 0;
        double returns = 0;
        double squaredWeights = 0;
        double fourthPowers = 0;
        for (int at = 0; at < panes.length; at++) {
            Pane pane = panes[at];
            double weight = weights[at];
            int count = pane.counts()[lags[0]];
            if (count > 0 && weight > 0) {
                for (int i = 0; i < lags.length; i++) {
                    int lag = lags[i];
                    shares[filled * lags.length + i] =
                            weight * (pane.squares()[lag] - pane.counts()[lag] * variances[i]) / squares[lag];
                }
                filled++;
                returns += count;
                squaredWeights += count * weight * weight;
                fourthPowers += count * weight * weight * weight * weight;
            }
        }
        // A faint pane says little about the scatter. This is Satterthwaite's count of those that do.
        double effectivePanes = filled * (squaredWeights / fourthPowers) * (squaredWeights / returns);
        return new PaneScatter(shares, filled, effectivePanes, returns * Lags.stepSeconds(lags[0]) / filled);
    }
}
