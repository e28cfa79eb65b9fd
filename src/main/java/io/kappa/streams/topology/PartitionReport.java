package io.kappa.streams.topology;

import io.kappa.pipeline.engine.TickTotals;
import java.util.LongSummaryStatistics;
import java.util.Map;

/**
 * One partition's figures for monitoring.
 *
 * @param calibrationMillis the event times of its instruments' last usable calibrations
 * @param fits each live instrument's calibration, by its symbol
 */
public record PartitionReport(
        int instruments,
        long contracts,
        LongSummaryStatistics calibrationMillis,
        Map<String, FitSummary> fits,
        TickTotals ticksSinceLastReport) {}
