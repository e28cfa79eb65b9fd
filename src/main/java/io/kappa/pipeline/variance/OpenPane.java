package io.kappa.pipeline.variance;

import io.kappa.pipeline.state.StateBytes;
import java.nio.ByteBuffer;

/** The pane that is being filled, with the grids whose returns fill it. */
final class OpenPane {
    private final LagGrid secondGrid = new LagGrid(0, Lags.ONE_MINUTE);
    private final LagGrid minuteGrid = new LagGrid(Lags.ONE_MINUTE, Lags.COUNT);
    private Spacing ticks = new Spacing();
    private Spacing priceChanges = new Spacing();
    private double overnightSquare;
    private boolean hasOvernight;

    /** The price was this after {@code afterSecond}, up to and including {@code lastSecond}. */
    void hold(double logPrice, long afterSecond, long lastSecond) {
        secondGrid.hold(logPrice, afterSecond, lastSecond);
        minuteGrid.hold(logPrice, afterSecond, lastSecond);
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
                new Spacing().include(ticks),
                new Spacing().include(priceChanges),
                overnightSquare,
                hasOvernight ? 1 : 0);
    }

    /** Hands over the sums and starts again. The prices stay, so returns run on into the next pane. */
    Pane close() {
        Pane closed = snapshot();
        secondGrid.clearSums();
        minuteGrid.clearSums();
        ticks = new Spacing();
        priceChanges = new Spacing();
        overnightSquare = 0;
        hasOvernight = false;
        return closed;
    }

    /** This changes once a minute, so it is stored apart from the rest. */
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
        ticks = Spacing.restore(in);
        priceChanges = Spacing.restore(in);
        overnightSquare = in.getDouble();
        hasOvernight = StateBytes.flag(in);
    }
}
