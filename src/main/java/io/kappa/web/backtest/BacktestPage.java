package io.kappa.web.backtest;

import io.kappa.simulation.BacktestReport;
import io.kappa.simulation.BacktestReport.Part;
import io.kappa.simulation.HedgeResult;
import io.kappa.simulation.HedgeStrategy;
import io.kappa.text.Numbers;
import io.kappa.web.page.Axis;
import io.kappa.web.page.HtmlTable;
import io.kappa.web.page.Page;
import io.kappa.web.page.Plot;
import java.util.List;
import java.util.Objects;

/** A backtest as one page: for each kind of path or symbol, a verdict, two plots and the figures. */
public final class BacktestPage {
    private static final double[] QUANTILE_LEVELS = {0.01, 0.05, 0.25, 0.5, 0.75, 0.95, 0.99};

    /** More parts than this start folded away, so that a file of many symbols opens quickly. */
    static final int OPEN_PARTS = 5;

    private BacktestPage() {}

    public static Page of(BacktestReport report) {
        Page page = new Page("Hedging backtest").text(report.setting()).note(BacktestReport.LEGEND);
        report.caveats().forEach(page::warning);
        for (int i = 0; i < report.parts().size(); i++) {
            Part part = report.parts().get(i);
            page.section("part-" + i, part.name(), i < OPEN_PARTS, () -> addPart(page, part));
        }
        return page;
    }

    private static void addPart(Page page, Part part) {
        HtmlTable table = new HtmlTable(ResultColumns.headings());
        part.results().forEach(result -> table.row(ResultColumns.cells(result)));
        page.note(part.description() + ".")
                .lead(BacktestVerdict.of(part))
                .plots(deviations(part), quantiles(part))
                .table(table);
    }

    private static Plot deviations(Part part) {
        Plot plot = new Plot(
                        "Error by number of rebalances",
                        Axis.log("Rebalances"),
                        Axis.linear("Deviation / premium").percent().from(0))
                .caption("A perfect hedge halves its error for every fourfold rise in rebalances.")
                .whenEmpty("One option is too few to have a deviation.");
        for (HedgeStrategy strategy : HedgeStrategy.values()) {
            List<HedgeResult> results = part.resultsOf(strategy);
            double[] counts =
                    results.stream().mapToDouble(HedgeResult::rebalances).toArray();
            double[] deviations = results.stream()
                    .mapToDouble(result -> Objects.requireNonNullElse(result.deviation(), Double.NaN))
                    .toArray();
            draw(plot, strategy, counts, deviations);
        }
        return plot;
    }

    private static Plot quantiles(Part part) {
        Plot plot = new Plot(
                        "Quantiles of the error at "
                                + Numbers.count(part.finest(HedgeStrategy.PSI).rebalances()) + " rebalances",
                        Axis.linear("Share of options that gained less")
                                .percent()
                                .from(0)
                                .to(1),
                        Axis.linear("Gain / premium").percent())
                .caption("A perfect hedge would lie flat on zero.");
        for (HedgeStrategy strategy : HedgeStrategy.values()) {
            HedgeResult result = part.finest(strategy);
            draw(plot, strategy, QUANTILE_LEVELS, new double[] {
                result.p01(), result.p05(), result.p25(), result.median(), result.p75(), result.p95(), result.p99()
            });
        }
        return plot;
    }

    /** The strategies often coincide, so each has a style that lets the others show through. */
    private static void draw(Plot plot, HedgeStrategy strategy, double[] xs, double[] ys) {
        if (strategy == HedgeStrategy.OU_DELTA || xs.length == 1) {
            plot.points(strategy.label(), xs, ys);
        } else if (strategy == HedgeStrategy.PSI) {
            plot.line(strategy.label(), xs, ys);
        } else {
            plot.dashed(strategy.label(), xs, ys);
        }
    }
}
