package io.kappa.pipeline.forecast;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** The session's last few sampled prices, from which its short and long returns are taken. */
final class RecentPrices {
    private static final int CAPACITY = 16;

    /** Samples are about a minute apart, so a short return spans two of those steps, or one coarser bar. */
    private static final double LEAST_SHORT_SPAN_SECONDS = 90;

    private static final double LEAST_LONG_SPAN_SECONDS = 600;
    private static final int SHORT_SPANS_PER_LONG = 3;

    // For each sample, oldest first: the trading time since the open, the log price, and the total variance that short
    // returns have shown up to then.
    private final double[] seconds = new double[CAPACITY];
    private final double[] logPrices = new double[CAPACITY];
    private final double[] variances = new double[CAPACITY];
    private int size;
    private double coveredSeconds;

    /** No later return reaches back past this price. */
    void restart(double elapsedSeconds, double logPrice) {
        size = 0;
        coveredSeconds = elapsedSeconds;
        append(elapsedSeconds, logPrice, 0);
    }

    double lastSeconds() {
        return seconds[size - 1];
    }

    double lastLogPrice() {
        return logPrices[size - 1];
    }

    /** Adds a sample, and gives the short return that ends at it, if there is one yet. */
    @Nullable
    ShortReturn add(double elapsedSeconds, double logPrice, double sessionSeconds) {
        int from = latestBefore(elapsedSeconds - LEAST_SHORT_SPAN_SECONDS);
        if (from < 0) {
            append(elapsedSeconds, logPrice, variances[size - 1]);
            return null;
        }
        ShortReturn latest = new ShortReturn(
                logPrice - logPrices[from],
                elapsedSeconds - seconds[from],
                elapsedSeconds - coveredSeconds,
                elapsedSeconds,
                sessionSeconds);
        coveredSeconds = elapsedSeconds;
        double rate = latest.logReturn() * latest.logReturn() / latest.spanSeconds();
        for (int i = from + 1; i < size && seconds[i] > elapsedSeconds - latest.newSeconds(); i++) {
            variances[i] = variances[i - 1] + rate * (seconds[i] - seconds[i - 1]);
        }
        int last = size - 1;
        append(elapsedSeconds, logPrice, variances[last] + rate * (elapsedSeconds - seconds[last]));
        return latest;
    }

    /** Compares the long return that ends at the last sample, if there is one, with the short returns within it. */
    void addLongReturnTo(LongLagRatio ratio, ShortReturn latest, double usualLevel) {
        int last = size - 1;
        int from = latestBefore(
                seconds[last] - Math.max(LEAST_LONG_SPAN_SECONDS, SHORT_SPANS_PER_LONG * latest.spanSeconds()));
        if (from >= 0) {
            double logReturn = logPrices[last] - logPrices[from];
            ratio.add(
                    latest,
                    seconds[last] - seconds[from],
                    logReturn * logReturn / usualLevel,
                    (variances[last] - variances[from]) / usualLevel);
        }
    }

    private int latestBefore(double elapsedSeconds) {
        int index = size - 1;
        while (index >= 0 && seconds[index] > elapsedSeconds) {
            index--;
        }
        return index;
    }

    private void append(double elapsedSeconds, double logPrice, double variance) {
        if (size == CAPACITY) {
            size--;
            System.arraycopy(seconds, 1, seconds, 0, size);
            System.arraycopy(logPrices, 1, logPrices, 0, size);
            System.arraycopy(variances, 1, variances, 0, size);
        }
        seconds[size] = elapsedSeconds;
        logPrices[size] = logPrice;
        variances[size++] = variance;
    }

    void save(ByteBuffer out) {
        out.put((byte) size).putDouble(coveredSeconds);
        for (int i = 0; i < size; i++) {
            out.putDouble(seconds[i]).putDouble(logPrices[i]).putDouble(variances[i]);
        }
    }

    void restore(ByteBuffer in) {
        int stored = in.get();
        coveredSeconds = in.getDouble();
        for (int i = 0; i < stored; i++) {
            append(in.getDouble(), in.getDouble(), in.getDouble());
        }
    }
}
