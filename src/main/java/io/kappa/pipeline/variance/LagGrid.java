package io.kappa.pipeline.variance;

import io.kappa.pipeline.state.StateBytes;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * Keeps the recent log prices at regular steps of a second or a minute. For each lag that is sampled at that step, it
 * adds up the squared returns of the open pane.
 */
final class LagGrid {
    private final int firstLag;
    private final int stepSeconds;
    private final int[] lagSteps;
    private final double[] squares;
    private final int[] counts;

    /**
     * A ring buffer, whose oldest entry is at {@code next}. Returns may start only at the last {@code filled} entries.
     */
    private final double[] logPrices;

    private int next;
    private int filled;
    private boolean changed;

    /** Serves the lags from {@code firstLag} up to, but not including, {@code endLag}. */
    LagGrid(int firstLag, int endLag) {
        this.firstLag = firstLag;
        stepSeconds = Lags.stepSeconds(firstLag);
        lagSteps = new int[endLag - firstLag];
        Arrays.setAll(lagSteps, i -> Lags.seconds(firstLag + i) / stepSeconds);
        squares = new double[lagSteps.length];
        counts = new int[lagSteps.length];
        logPrices = new double[lagSteps[lagSteps.length - 1]];
    }

    /** Samples this price at every grid point after {@code afterSecond}, up to and including {@code lastSecond}. */
    void samplePrice(double logPrice, long afterSecond, long lastSecond) {
        int points = (int)
                (stepSeconds == 1
                        ? lastSecond - afterSecond
                        : Math.floorDiv(lastSecond, stepSeconds) - Math.floorDiv(afterSecond, stepSeconds));
        if (points <= 0) {
            return;
        }
        for (int i = 0; i < lagSteps.length; i++) {
            int steps = lagSteps[i];
            int firstPoint = Math.max(0, steps - filled);
            // From point number "steps" on, a return also starts at this price. It is zero, and need only be counted.
            for (int point = firstPoint; point < Math.min(points, steps); point++) {
                int earlier = next + point - steps;
                double logReturn = logPrice - logPrices[earlier < 0 ? earlier + logPrices.length : earlier];
                squares[i] += logReturn * logReturn;
            }
            counts[i] += Math.max(0, points - firstPoint);
        }
        int kept = Math.min(points, logPrices.length);
        for (int point = 0; point < kept; point++) {
            logPrices[next] = logPrice;
            next = next + 1 == logPrices.length ? 0 : next + 1;
        }
        filled = Math.min(filled + kept, logPrices.length);
        changed = true;
    }

    /** No later return reaches back past this point. */
    void forgetPrices() {
        filled = 0;
        changed = true;
    }

    void copySumsTo(double[] allSquares, int[] allCounts) {
        System.arraycopy(squares, 0, allSquares, firstLag, squares.length);
        System.arraycopy(counts, 0, allCounts, firstLag, counts.length);
    }

    void clearSums() {
        Arrays.fill(squares, 0);
        Arrays.fill(counts, 0);
        changed = true;
    }

    boolean hasUnsavedChanges() {
        return changed;
    }

    void save(ByteBuffer out) {
        out.put((byte) next).put((byte) filled);
        StateBytes.put(out, logPrices);
        StateBytes.put(out, squares);
        StateBytes.put(out, counts);
        changed = false;
    }

    void restore(ByteBuffer in) {
        next = in.get();
        filled = in.get();
        StateBytes.fill(logPrices, in);
        StateBytes.fill(squares, in);
        StateBytes.fill(counts, in);
    }
}
