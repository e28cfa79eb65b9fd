package io.kappa.pipeline.history;

import static io.kappa.pipeline.history.HistoriesTest.require;

import io.kappa.pipeline.HedgeSignal;
import io.kappa.pipeline.Orders;
import io.kappa.pipeline.Portfolio;
import io.kappa.pipeline.Publication;
import java.util.List;

/** What must hold of the portfolios and the orders in any history. */
final class PortfolioRules {
    private PortfolioRules() {}

    static void check(List<Publication> published, boolean hedgesBook) {
        Orders last = null;
        for (Publication output : published) {
            require(
                    !(hedgesBook ? output instanceof HedgeSignal : output instanceof Orders),
                    "one way of hedging",
                    output);
            if (output instanceof Orders orders) {
                require(
                        orders.sequence() == (last == null ? 0 : last.sequence()) + 1,
                        "orders are numbered",
                        last,
                        orders);
                require(
                        orders.legs().stream()
                                        .map(Orders.Leg::contractId)
                                        .distinct()
                                        .count()
                                == orders.legs().size(),
                        "one leg for each",
                        orders);
                last = orders;
            } else if (output instanceof Portfolio portfolio) {
                checkSums(portfolio);
                if (last != null && !last.legs().isEmpty()) {
                    require(!portfolio.stale(), "nothing is ordered on a stale book", last, portfolio);
                    for (Orders.Leg leg : last.legs()) {
                        checkLeg(leg, portfolio);
                    }
                }
            }
        }
    }

    private static void checkSums(Portfolio portfolio) {
        Portfolio.GainParts parts = portfolio.sessionGainParts();
        double sum = parts.delta() + parts.gamma() + parts.vega() + parts.theta() + parts.trading() + parts.rest();
        require(sum == portfolio.sessionGain(), "the parts add up", portfolio);
        require(
                portfolio.scenarios().stream().allMatch(scenario -> Double.isFinite(scenario.gain())),
                "scenarios",
                portfolio);
    }

    private static void checkLeg(Orders.Leg leg, Portfolio portfolio) {
        double held = leg.contractId() == null
                ? portfolio.shares()
                : portfolio.holdings().stream()
                        .filter(holding -> holding.contractId().equals(leg.contractId()))
                        .mapToDouble(Portfolio.Holding::quantity)
                        .sum();
        require(
                leg.held() == held
                        && leg.quantity() != 0
                        && leg.quantity() == Math.rint(leg.quantity())
                        && Math.abs(held + leg.quantity() - leg.target()) < 1,
                "an order is what is left to trade, in whole lots",
                leg,
                portfolio);
    }
}
