package io.kappa.pipeline.variance;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The fixed list of horizons at which variance is measured, shortest first. In this package, an {@code int lag} is an
 * index into it.
 */
final class Lags {
    private static final int[] UNDER_A_MINUTE = {1, 2, 3, 5, 10, 15, 20, 30};
    private static final int[] MINUTES = {1, 2, 3, 4, 5, 6, 8, 10, 12, 15, 16, 20, 24, 30, 32, 40, 48, 60, 64};

    private static final int[] SECONDS = IntStream.concat(
                    Arrays.stream(UNDER_A_MINUTE), Arrays.stream(MINUTES).map(minutes -> 60 * minutes))
            .toArray();

    static final int COUNT = SECONDS.length;
    static final int ONE_MINUTE = UNDER_A_MINUTE.length;

    private static final int COARSE_BAR_SECONDS = 300;

    /** Ticks at random times resolve a lag that is at least this many times their spacing. */
    static final int SPACINGS_PER_LAG = 4;

    private static final int SPARSE_FEED_LAG_SECONDS = 48 * 60;

    private Lags() {}

    static int seconds(int lag) {
        return SECONDS[lag];
    }

    /** The step of the grid on which this lag's returns are sampled. */
    static int stepSeconds(int lag) {
        return lag < ONE_MINUTE ? 1 : 60;
    }

    /** Whether bars of this length resolve the lag. */
    static boolean suitsBars(int lag, int barSeconds) {
        return SECONDS[lag] % barSeconds == 0 && (barSeconds % COARSE_BAR_SECONDS == 0 || !isForCoarseBars(lag));
    }

    /** Whether ticks at random times resolve the lag. The sparsest feeds keep the longest lags, which still give sigma. */
    static boolean suitsRandomTicks(int lag, double spacingSeconds) {
        int seconds = SECONDS[lag];
        return !isForCoarseBars(lag)
                && seconds >= spacingSeconds
                && seconds >= Math.min(SPACINGS_PER_LAG * spacingSeconds, SPARSE_FEED_LAG_SECONDS);
    }

    /** Multiples of five minutes serve bars that no other lag fits. On finer data they would only crowd their neighbours. */
    private static boolean isForCoarseBars(int lag) {
        return SECONDS[lag] % COARSE_BAR_SECONDS == 0;
    }
}
