package io.kappa.pipeline.variance;

import io.kappa.calendar.Micros;
import io.kappa.calibration.LagVariance;
import io.kappa.pipeline.Variances;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The return variances of one window, which are what the calibrate stage fits. Immutable.
 *
 * <p>It holds only the lags that the ticks are dense enough to resolve, and that have been measured for long enough. An
 * {@code index} counts along those, from 0 for the shortest up to {@link #size}. Where the window fades, a
 * <em>measured</em> time is that of a plain window which would be as precise.
 */
public final class MeasuredVariances {
    /** A lag is used once it fits this many times into the time measured. Before that its variance is mostly chance. */
    private static final int MIN_SPANS = 8;

    private final long timeMicros;
    private final WindowSums total;
    private final int sessions;
    private final int barSeconds;

    /** The lags in use, as indexes into {@link Lags}. */
    private final int[] lags;

    private final double[] variances;
    private final int shortestResolvedLag;
    private final boolean awaitsLongerLags;

    /**
     * Which lags are in use, and how they were sampled. Weights that were worked out for one measurement can serve
     * another only if these are equal.
     *
     * @param lagBits one bit for each lag in use
     * @param barSeconds the length of the feed's bars, or 0 for ticks at random times
     */
    public record LagSet(int lagBits, int barSeconds) {}

    MeasuredVariances(long timeMicros, WindowSums total, int sessions) {
        this.timeMicros = timeMicros;
        this.sessions = sessions;
        this.total = total;
        // A feed that repeats a slower source's value is as coarse as that source.
        barSeconds = Math.max(total.ticks().barSeconds(), total.priceChanges().barSeconds());
        int[] resolved = resolvedLags();
        int used = 0;
        while (used < resolved.length && isWellMeasured(resolved[used])) {
            used++;
        }
        lags = Arrays.copyOf(resolved, used);
        variances = new double[used];
        for (int i = 0; i < used; i++) {
            variances[i] = total.variance(lags[i]);
        }
        shortestResolvedLag = resolved.length == 0 ? Lags.COUNT - 1 : resolved[0];
        awaitsLongerLags = used < resolved.length;
    }

    private int[] resolvedLags() {
        double spacingSeconds = total.ticks().meanAgeSeconds();
        int[] resolved = new int[Lags.COUNT];
        int count = 0;
        for (int lag = 0; lag < Lags.COUNT; lag++) {
            if (barSeconds > 0 ? Lags.suitsBars(lag, barSeconds) : Lags.suitsRandomTicks(lag, spacingSeconds)) {
                resolved[count++] = lag;
            }
        }
        return Arrays.copyOf(resolved, count);
    }

    private boolean isWellMeasured(int lag) {
        return secondsMeasuredAt(lag) >= MIN_SPANS * Lags.seconds(lag);
    }

    private double secondsMeasuredAt(int lag) {
        return total.effectiveCounts()[lag] * Lags.stepSeconds(lag);
    }

    /** The window as it is published. */
    public Variances toVariances(String symbol) {
        LagVariance[] rows = new LagVariance[lags.length];
        for (int i = 0; i < rows.length; i++) {
            rows[i] = new LagVariance(lagSeconds(i), variances[i], Math.round(total.effectiveCounts()[lags[i]]));
        }
        return new Variances(symbol, Micros.toInstant(timeMicros), List.of(rows), overnightVariance());
    }

    /** The mean square close-to-open log return, if the window holds one. */
    public @Nullable Double overnightVariance() {
        return total.overnightVariance();
    }

    public long timeMicros() {
        return timeMicros;
    }

    public int size() {
        return lags.length;
    }

    public double lagSeconds(int index) {
        return Lags.seconds(lags[index]);
    }

    public double variance(int index) {
        return variances[index];
    }

    public LagSet lagSet() {
        int bits = 0;
        for (int lag : lags) {
            bits |= 1 << lag;
        }
        return new LagSet(bits, barSeconds);
    }

    /** The time between the distinct returns that make up a variance. */
    public int sampleSeconds(int index) {
        return Math.max(
                Lags.stepSeconds(lags[index]),
                barSeconds > 0 ? barSeconds : Lags.seconds(lags[0]) / Lags.SPACINGS_PER_LAG);
    }

    /** The trading time that a variance's returns cover. */
    public double measuredSeconds(int index) {
        return secondsMeasuredAt(lags[index]);
    }

    public double longestLagSeconds() {
        return lagSeconds(lags.length - 1);
    }

    /** The shortest lag that the tick spacing allows, whether or not it is in use yet. */
    public double resolutionSeconds() {
        return Lags.seconds(shortestResolvedLag);
    }

    /** The trading time that the returns at the shortest resolved lag cover. */
    public double measuredSeconds() {
        return secondsMeasuredAt(shortestResolvedLag);
    }

    /** The trading time during which the feed was up, frozen or not. */
    public double observedSeconds() {
        return (double) total.ticks().totalSeconds();
    }

    public int sessions() {
        return sessions;
    }

    /** Whether more data would bring longer lags into use. */
    public boolean awaitsLongerLags() {
        return awaitsLongerLags;
    }

    /** How the panes scatter about the variances. Call it only if every variance is positive. */
    public PaneScatter scatter() {
        return total.scatter(lags, variances);
    }
}
