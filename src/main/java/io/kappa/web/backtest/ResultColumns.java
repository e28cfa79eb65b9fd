package io.kappa.web.backtest;

import static io.kappa.text.Numbers.PAGE;

import io.kappa.simulation.HedgeResult;

/** The columns of a table of results, which the terminal and the page share. */
public final class ResultColumns {
    private ResultColumns() {}

    public static String[] headings() {
        return new String[] {
            "Hedge", "Rebalances", "Mean error", "Deviation", "5%", "Median", "95%", "Tied up", "Turnover", "Costs"
        };
    }

    public static String[] cells(HedgeResult result) {
        return new String[] {
            result.hedge().label(),
            String.valueOf(result.rebalances()),
            PAGE.fixed(result.mean(), 3),
            PAGE.fixed(result.deviation(), 3),
            PAGE.fixed(result.p05(), 3),
            PAGE.fixed(result.median(), 3),
            PAGE.fixed(result.p95(), 3),
            PAGE.fixed(result.tiedUp(), 2),
            PAGE.fixed(result.turnover(), 1),
            PAGE.fixed(result.costs(), 3)
        };
    }
}
