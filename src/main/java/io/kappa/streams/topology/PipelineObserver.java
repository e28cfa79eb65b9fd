package io.kappa.streams.topology;

import io.kappa.pipeline.Publication;

/** Watches the topology at work, before it commits. Called from the stream threads, so it must be quick and thread-safe. */
public interface PipelineObserver {
    PipelineObserver NONE = new PipelineObserver() {};

    default void onOutput(Publication output) {}

    /** A record of ticks that the broker took at this time has given its first price. */
    default void onTickPriced(long brokerTimeMillis) {}

    /** Called about once a second for each partition. */
    default void onReport(int partition, PartitionReport report) {}

    default void onRevoked(int partition) {}

    /** An input record was skipped, because the state has already seen it. */
    default void onSeenBefore() {}

    /** An instrument has failed unexpectedly, and a reject says how. */
    default void onInstrumentFailed() {}

    /** Something in the cluster's settings weakens a guarantee. The text gives the remedy. */
    default void onNotice(String notice) {}

    /** A stream thread has failed, and a new one carries on from the last commit. */
    default void onThreadReplaced(String cause) {}
}
