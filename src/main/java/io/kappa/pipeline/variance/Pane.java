package io.kappa.pipeline.variance;

import io.kappa.pipeline.state.StateBytes;
import java.nio.ByteBuffer;

/**
 * The sums over one stretch of trading. A return belongs to the pane in which it ends. Never changed once made.
 *
 * @param squares for each lag, the sum of squared log returns, and {@code counts} their number
 * @param ticks the gaps between ticks, and {@code priceChanges} those between changes of price
 * @param overnightSquares the sum of squared close-to-open log returns, and {@code nights} their number
 */
@SuppressWarnings("ArrayRecordComponent") // Panes are never compared.
record Pane(
        double[] squares,
        int[] counts,
        GapStatistics ticks,
        GapStatistics priceChanges,
        double overnightSquares,
        int nights) {

    /** Adds up panes, oldest first. */
    static Pane sum(Pane... panes) {
        double[] squares = new double[Lags.COUNT];
        int[] counts = new int[Lags.COUNT];
        GapStatistics ticks = new GapStatistics();
        GapStatistics priceChanges = new GapStatistics();
        double overnightSquares = 0;
        int nights = 0;
        for (Pane pane : panes) {
            for (int lag = 0; lag < Lags.COUNT; lag++) {
                squares[lag] += pane.squares[lag];
                counts[lag] += pane.counts[lag];
            }
            ticks.include(pane.ticks);
            priceChanges.include(pane.priceChanges);
            overnightSquares += pane.overnightSquares;
            nights += pane.nights;
        }
        return new Pane(squares, counts, ticks, priceChanges, overnightSquares, nights);
    }

    /** The trading time during which the feed was up. */
    long seconds() {
        return ticks.totalSeconds();
    }

    void save(ByteBuffer out) {
        StateBytes.put(out, squares);
        StateBytes.put(out, counts);
        ticks.save(out);
        priceChanges.save(out);
        out.putDouble(overnightSquares).putInt(nights);
    }

    static Pane restore(ByteBuffer in) {
        double[] squares = new double[Lags.COUNT];
        int[] counts = new int[Lags.COUNT];
        StateBytes.fill(squares, in);
        StateBytes.fill(counts, in);
        return new Pane(
                squares, counts, GapStatistics.restore(in), GapStatistics.restore(in), in.getDouble(), in.getInt());
    }
}
