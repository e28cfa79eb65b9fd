package io.kappa.web.summary;

import io.kappa.pipeline.Orders;
import io.kappa.pipeline.Portfolio;
import org.jspecify.annotations.Nullable;

/**
 * One underlying's latest portfolio and orders, and sums over its orders. A leg that waits for its fill is in several
 * records, so the sums are what was traded only where each order is assumed filled. Not thread-safe.
 */
public final class PortfolioSummary {
    private @Nullable Portfolio portfolio;
    private @Nullable Orders latestOrders;
    private @Nullable Orders latestWithLegs;
    private long ordersWithLegs;
    private long optionLegs;
    private long shareLegs;
    private double spreadCost;

    void add(Portfolio latest) {
        portfolio = latest;
    }

    void add(Orders latest) {
        latestOrders = latest;
        if (!latest.legs().isEmpty()) {
            long inShares = latest.legs().stream()
                    .filter(leg -> leg.contractId() == null)
                    .count();
            latestWithLegs = latest;
            ordersWithLegs++;
            shareLegs += inShares;
            optionLegs += latest.legs().size() - inShares;
            spreadCost += latest.spreadCost();
        }
    }

    public @Nullable Portfolio portfolio() {
        return portfolio;
    }

    public @Nullable Orders latestOrders() {
        return latestOrders;
    }

    public @Nullable Orders latestWithLegs() {
        return latestWithLegs;
    }

    public long ordersWithLegs() {
        return ordersWithLegs;
    }

    public long optionLegs() {
        return optionLegs;
    }

    public long shareLegs() {
        return shareLegs;
    }

    public double spreadCost() {
        return spreadCost;
    }
}
