package io.kappa.web.portfolio;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.kappa.pipeline.Portfolio;
import java.time.Instant;

/**
 * One underlying's line in the table of all that is held.
 *
 * @param options how many contracts are held
 * @param delta in units of the underlying, like {@code gamma}, so neither adds up across underlyings
 * @param money the figures that do add up
 */
public record PortfolioRow(
        String underlying,
        Instant time,
        boolean stale,
        double spot,
        int options,
        double shares,
        double delta,
        double gamma,
        @JsonUnwrapped PortfolioMoney money) {

    /** {@code isStale} says that the underlying's figures have stopped moving, whatever the record says. */
    public static PortfolioRow of(Portfolio portfolio, boolean isStale) {
        return new PortfolioRow(
                portfolio.underlying(),
                portfolio.time(),
                isStale || portfolio.stale(),
                portfolio.spot(),
                (int) portfolio.holdings().stream()
                        .filter(holding -> holding.quantity() != 0)
                        .count(),
                portfolio.shares(),
                portfolio.delta(),
                portfolio.gamma(),
                PortfolioMoney.of(portfolio));
    }
}
