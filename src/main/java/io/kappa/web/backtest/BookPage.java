package io.kappa.web.backtest;

import static io.kappa.text.Numbers.PAGE;

import io.kappa.simulation.book.BookReport;
import io.kappa.simulation.book.BookReport.Part;
import io.kappa.simulation.book.BookResult;
import io.kappa.simulation.book.BookStrategy;
import io.kappa.web.page.Axis;
import io.kappa.web.page.HtmlTable;
import io.kappa.web.page.Page;
import io.kappa.web.page.Plot;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A backtest of books as one page: for each underlying, a verdict, two plots and the figures. */
public final class BookPage {
    private BookPage() {}

    public static Page of(BookReport report) {
        Page page = new Page("Hedging a book").text(report.setting()).note(BookReport.LEGEND);
        report.caveats().forEach(page::warning);
        for (int i = 0; i < report.parts().size(); i++) {
            Part part = report.parts().get(i);
            page.section("part-" + i, part.name(), i < BacktestPage.OPEN_PARTS, () -> addPart(page, part));
        }
        return page;
    }

    public static String[] headings(Part part) {
        return new String[] {
            "Hedge",
            "Risk",
            "In one " + BookVerdict.periodOf(part.winner()),
            "Spread",
            "Option trades",
            "Share trades",
            "Tied up"
        };
    }

    public static String[] cells(BookResult result) {
        return new String[] {
            result.hedge().label(),
            PAGE.percent(result.risk(), 2),
            PAGE.percent(result.periodRisk(), 2),
            PAGE.percent(result.spread(), 2),
            PAGE.fixed(result.optionTrades(), 1),
            PAGE.fixed(result.shareTrades(), 1),
            PAGE.percent(result.tiedUp(), 0)
        };
    }

    private static void addPart(Page page, Part part) {
        HtmlTable table = new HtmlTable(headings(part));
        part.results().forEach(result -> table.row(cells(result)));
        page.note(BookVerdict.sample(part) + ".").lead(BookVerdict.of(part)).table(table);
        if (part.winner().books() > 1) {
            page.plots(riskAgainstSpread(part), gains(part));
        } else {
            page.plots(riskAgainstSpread(part));
        }
    }

    private static Plot riskAgainstSpread(Part part) {
        Plot plot = new Plot(
                        "Risk left for the spread paid",
                        Axis.linear("Spread / premium").percent().from(0),
                        Axis.linear("Risk / premium").percent().from(0))
                .caption("Nearer the lower left corner is better.");
        hedges(part)
                .forEach(result -> plot.points(
                        result.hedge().label(), new double[] {result.spread()}, new double[] {result.judgedRisk()}));
        BookResult closing = part.of(BookStrategy.CLOSE);
        return plot.points(closing.hedge().label(), new double[] {closing.spread()}, new double[] {0});
    }

    private static Plot gains(Part part) {
        Plot plot = new Plot(
                        "Each book's gain before spread",
                        Axis.linear("Books, from the worst to the best"),
                        Axis.linear("Gain / premium").percent())
                .caption("A perfect hedge would lie flat on zero.");
        double[] ranks =
                IntStream.rangeClosed(1, part.winner().books()).asDoubleStream().toArray();
        hedges(part)
                .forEach(result -> plot.line(
                        result.hedge().label(),
                        ranks,
                        result.gains().stream()
                                .mapToDouble(Double::doubleValue)
                                .sorted()
                                .toArray()));
        return plot;
    }

    /** An unhedged book is left out of the plots, as its risk would dwarf the others'. */
    private static Stream<BookResult> hedges(Part part) {
        return Stream.of(BookStrategy.DELTA, BookStrategy.PSI, BookStrategy.BOOK)
                .map(part::of);
    }
}
