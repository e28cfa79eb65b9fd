package io.kappa.simulation;

import org.jspecify.annotations.Nullable;

/**
 * How one strategy fared over many options. The error is the seller's gain at expiry, net of costs. It and every other
 * amount, but for the premium itself, are multiples of the mean premium.
 *
 * @param paths a {@link PathKind}'s label, or the symbol whose ticks were used
 * @param rebalances how many times in its life each option's hedge was to be set
 * @param options how many options were sold
 * @param premium their mean price
 * @param deviation the error's standard deviation; null for a single option
 * @param tiedUpAtSale the value of the shares or secondary options first held, long or short
 * @param tiedUp the same, averaged over the option's life
 * @param turnover the value of everything bought and sold
 * @param rebalancesMade the mean number that took place, which is lower where ticks are too sparse
 * @param weakRebalances how often the secondary option was too weak to hedge with, so that the holding was kept
 */
public record HedgeResult(
        String paths,
        HedgeStrategy hedge,
        int rebalances,
        int options,
        double premium,
        double mean,
        @Nullable Double deviation,
        double p01,
        double p05,
        double p25,
        double median,
        double p75,
        double p95,
        double p99,
        double tiedUpAtSale,
        double tiedUp,
        double turnover,
        double costs,
        double rebalancesMade,
        long weakRebalances) {}
