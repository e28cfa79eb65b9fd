package io.kappa.cli.backtest;

import io.kappa.cli.terminal.TextTable;
import io.kappa.simulation.BacktestReport;
import io.kappa.simulation.book.BookReport;
import io.kappa.web.backtest.BookPage;
import io.kappa.web.backtest.BookVerdict;
import io.kappa.web.backtest.ResultColumns;
import java.io.PrintWriter;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.text.WordUtils;

/** Prints a backtest's results for a terminal. */
final class BacktestText {
    private static final int WIDTH = 100;

    private BacktestText() {}

    static void print(BacktestReport report, PrintWriter out) {
        paragraph(report.setting(), out);
        for (BacktestReport.Part part : report.parts()) {
            out.println();
            out.println(part.name() + ": " + part.description());
            table(ResultColumns.headings(), part.results().stream().map(ResultColumns::cells), out);
        }
        end(BacktestReport.LEGEND, report.caveats(), out);
    }

    static void print(BookReport report, PrintWriter out) {
        paragraph(report.setting(), out);
        for (BookReport.Part part : report.parts()) {
            out.println();
            paragraph(part.name() + ": " + BookVerdict.sample(part), out);
            table(BookPage.headings(part), part.results().stream().map(BookPage::cells), out);
            paragraph(BookVerdict.of(part), out);
        }
        end(BookReport.LEGEND, report.caveats(), out);
    }

    /** A page's typographic minus would not read as a number when it is copied from a terminal. */
    private static void table(String[] headings, Stream<String[]> rows, PrintWriter out) {
        TextTable table = new TextTable(1, headings);
        rows.forEach(row ->
                table.add(Stream.of(row).map(cell -> cell.replace('−', '-')).toArray(String[]::new)));
        table.print(out);
    }

    private static void end(String legend, List<String> caveats, PrintWriter out) {
        out.println();
        paragraph(legend, out);
        caveats.forEach(caveat -> paragraph(caveat, out));
    }

    private static void paragraph(String text, PrintWriter out) {
        out.println(WordUtils.wrap(text, WIDTH));
    }
}
