package io.kappa.streams.topology;

import io.kappa.pipeline.Orders;
import io.kappa.pipeline.Portfolio;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.fields.RecordComponents;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The last portfolio and orders that a partition has sent for each symbol, since this worker took it over. As with
 * {@link LastBookEntries}, they let the partition speak for an engine that fails too badly to do so itself.
 */
final class LastPortfolios {
    private static final RecordComponents<Portfolio> FIELDS = new RecordComponents<>(Portfolio.class);
    private static final List<String> FAILED = List.of(
            "kappa fails on this symbol, so its figures are out of date and nothing is ordered. The rejects say why.");

    private final Map<String, Portfolio> portfolios = new HashMap<>();
    private final Map<String, Orders> orders = new HashMap<>();

    void note(Publication output) {
        if (output instanceof Portfolio portfolio) {
            portfolios.put(portfolio.underlying(), portfolio);
        } else if (output instanceof Orders latest) {
            orders.put(latest.underlying(), latest);
        }
    }

    void forget(String symbol) {
        portfolios.remove(symbol);
        orders.remove(symbol);
    }

    /** Empty if there is no portfolio, or the last is such a copy already. */
    Optional<Portfolio> staleCopy(String symbol) {
        return Optional.ofNullable(portfolios.get(symbol))
                .filter(last -> !last.warnings().equals(FAILED))
                .map(last -> FIELDS.with(FIELDS.with(last, "stale", true), "warnings", FAILED));
    }

    /** The record that withdraws the standing legs. Empty if there are none. */
    Optional<Orders> withdrawal(String symbol) {
        return Optional.ofNullable(orders.get(symbol))
                .filter(last -> !last.legs().isEmpty())
                .map(last -> new Orders(
                        symbol, last.time(), last.sequence() + 1, last.lastFillId(), null, null, 0, FAILED, List.of()));
    }
}
