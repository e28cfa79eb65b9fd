package io.kappa.pipeline.variance;

import io.kappa.pipeline.state.StateBytes;
import java.nio.ByteBuffer;

/** The pane that is being filled, with the grids whose returns fill it. */
final class OpenPane {
    private final LagGrid secondGrid = new LagGrid(0, Lags.ONE_MINUTE);
    private final LagGrid minuteGrid = new LagGrid(Lags.ONE_MINUTE, Lags.COUNT);
    private GapStatistics ticks = new GapStatistics();
    private GapStatistics priceChanges = new GapStatistics();
    private double overnightSquare;
    private boolean hasOvernight;

    /** Records that the price stood here after {@code afterSecond}, up to and including {@code lastSecond}. */
    void samplePrice(double logPrice, long afterSecond, long lastSecond) {
        secondGrid.samplePrice(logPrice, afterSecond, lastSecond);
        minuteGrid.samplePrice(logPrice, afterSecond, lastSecond);
    }

    void forgetPrices() {
        secondGrid.forgetPrices();
        minuteGrid.forgetPrices();
    }

    void addTickGap(long seconds) {
        ticks.add((int) seconds);
    }

    void addPriceChangeGap(long seconds) {
        priceChanges.add((int) seconds);
    }

    void setOvernightReturn(double logReturn) {
        overnightSquare = logReturn * logReturn;
        hasOvernight = true;
    }

    long seconds() {
        return ticks.totalSeconds();
    }

    Pane snapshot() {
        double[] squares = new double[Lags.COUNT];
        int[] counts = new int[Lags.COUNT];
        secondGrid.copySumsTo(squares, counts);
        minuteGrid.copySumsTo(squares, counts);
        return new Pane(
                squares,
                counts,
                new GapStatistics().include(ticks),
                new GapStatistics().include(priceChanges),
                overnightSquare,
                hasOvernight ? 1 : 0);
    }

    /** Hands over the sums and starts again. The prices stay, so returns run on into the next pane. */
    Pane close() {
        Pane closed = snapshot();
        secondGrid.clearSums();
        minuteGrid.clearSums();
        ticks = new GapStatistics();
        priceChanges = new GapStatistics();
        overnightSquare = 0;
        hasOvernight = false;
        return closed;
    }

    /** The minute grid changes only once a minute, so it is stored as a part of its own. */
    LagGrid minuteGrid() {
        return minuteGrid;
    }

    void saveAllButMinuteGrid(ByteBuffer out) {
        secondGrid.save(out);
        ticks.save(out);
        priceChanges.save(out);
        StateBytes.putFlag(out.putDouble(overnightSquare), hasOvernight);
    }

    void restoreAllButMinuteGrid(ByteBuffer in) {
        secondGrid.restore(in);
        ticks = GapStatistics.restore(in);
        priceChanges = GapStatistics.restore(in);
        overnightSquare = in.getDouble();
        hasOvernight = StateBytes.flag(in);
    }
}
