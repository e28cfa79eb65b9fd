package io.kappa.cli.service;

import io.kappa.cli.flags.UnusableArgumentException;
import io.kappa.cli.terminal.StopSignal;
import io.kappa.pipeline.feed.Playback;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How fast, and in what batches, a file's ticks are sent, as a picocli mixin. */
final class PaceOptions {
    private static final int MAX_BATCH_SIZE = 50_000;

    @Option(
            names = "--speed",
            paramLabel = "N",
            description = "Pace ticks at N times trading time, skipping closed hours. Default: as fast as possible.")
    private @Nullable Double speed;

    @Option(
            names = "--batch-size",
            paramLabel = "TICKS",
            description =
                    "Ticks in one record. Default: up to 500, or 1 with --speed. With 1, publish sends quotes singly too.")
    private @Nullable Integer batchSize;

    void check() {
        requireSpeed(speed);
        if (batchSize != null && (batchSize < 1 || batchSize > MAX_BATCH_SIZE)) {
            throw new UnusableArgumentException(
                    "--batch-size must be from 1 to " + MAX_BATCH_SIZE + ", was " + batchSize);
        }
    }

    static void requireSpeed(@Nullable Double speed) {
        if (speed != null && !(speed >= 1e-3 && Double.isFinite(speed))) {
            throw new UnusableArgumentException("--speed must be a number of at least 0.001, such as 60, was " + speed);
        }
    }

    boolean allowsBatches() {
        return batchSize == null || batchSize > 1;
    }

    ToIntFunction<String> batchSize(ToIntFunction<String> contractCount) {
        Integer fixed = batchSize == null && speed != null ? Integer.valueOf(1) : batchSize;
        return symbol -> fixed != null ? fixed : Playback.batchSizeFor(contractCount.applyAsInt(symbol));
    }

    /**
     * For a run without a broker. Threads hold results back, which a paced run must not do, and they keep all of a
     * batch's results in memory, which only the default size bounds.
     */
    int directThreads() {
        return speed == null && batchSize == null ? Runtime.getRuntime().availableProcessors() : 1;
    }

    @Nullable
    Pacer pacer(StopSignal stop) {
        return speed == null ? null : new Pacer(speed, stop);
    }
}
