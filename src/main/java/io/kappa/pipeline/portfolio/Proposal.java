package io.kappa.pipeline.portfolio;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** Some trades, and the book that they would leave. */
final class Proposal {
    final Exposure exposure;

    /** In whole lots, none of them 0, in the order in which they were chosen. */
    final Map<Tradable, Double> trades = new LinkedHashMap<>();

    private final double riskPrice;

    /** With no trades. */
    Proposal(Exposure book, double riskPrice) {
        exposure = book.copy();
        this.riskPrice = riskPrice;
    }

    double quantity(Tradable tradable) {
        return trades.getOrDefault(tradable, 0.0);
    }

    void set(Tradable tradable, double quantity) {
        exposure.change(tradable.shocks, tradable.held + quantity(tradable), tradable.held + quantity);
        trades.compute(tradable, (unused, old) -> quantity == 0 ? null : quantity);
    }

    /** What the risk that is left is worth paying to be rid of. */
    double priceOfRisk() {
        return riskPrice * exposure.risk();
    }

    /** What is to be made least. */
    double aim() {
        return priceOfRisk() + costAt(tradable -> tradable.cost);
    }

    double spreadCost() {
        return costAt(tradable -> tradable.halfSpread);
    }

    private double costAt(ToDoubleFunction<Tradable> perLot) {
        double sum = 0;
        for (Map.Entry<Tradable, Double> trade : trades.entrySet()) {
            sum += Math.abs(trade.getValue()) * perLot.applyAsDouble(trade.getKey());
        }
        return sum;
    }
}
