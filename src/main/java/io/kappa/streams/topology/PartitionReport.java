package io.kappa.streams.topology;

import io.kappa.pipeline.engine.TickTotals;
import java.util.LongSummaryStatistics;

/**
 * One partition's figures for monitoring.
 *
 * @param calibrationMillis the event times of its instruments' last usable calibrations
 */
public record PartitionReport(
        int instruments, long contracts, LongSummaryStatistics calibrationMillis, TickTotals ticksSinceLastReport) {}
