package io.kappa.pipeline.price;

import io.kappa.model.VelocityEstimate;
import org.jspecify.annotations.Nullable;

/** What is known of an underlying when its options are valued. {@code hasBasis} says whether there is a fit or a starting sigma. */
record MarketState(
        long timeMicros,
        double spot,
        long spotMicros,
        boolean hasBasis,
        @Nullable VelocityEstimate velocity) {}
