package io.kappa.streams.topology;

import java.time.Duration;

/**
 * Bounds on the pipeline's growth. A record that would pass one goes to the rejects.
 *
 * @param maxSymbols in one partition
 * @param maxContracts on one underlying
 * @param maxPricesPerBatch that one batch of ticks could give
 * @param idleSymbol how long a symbol with no unexpired contract stays in the state after its last record
 * @param workPerCommit how long a partition works on records before it leaves the rest until after a commit
 */
public record PipelineLimits(
        int maxSymbols,
        int maxContracts,
        int maxRecordBytes,
        int maxPricesPerBatch,
        Duration idleSymbol,
        Duration workPerCommit) {
    /** A record's results commit together, so they must be few enough to write before the transaction times out. */
    public static final int LIVE_PRICES_PER_BATCH = 200_000;

    public static final Duration USUAL_WORK_PER_COMMIT = Duration.ofMillis(250);

    /** For a replay, which takes whatever its files hold. */
    public static final PipelineLimits NONE = new PipelineLimits(
            Integer.MAX_VALUE,
            Integer.MAX_VALUE,
            Integer.MAX_VALUE,
            Integer.MAX_VALUE,
            Duration.ofMillis(Long.MAX_VALUE),
            USUAL_WORK_PER_COMMIT);
}
