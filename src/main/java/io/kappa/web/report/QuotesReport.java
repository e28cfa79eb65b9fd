package io.kappa.web.report;

import static io.kappa.text.Numbers.PAGE;

import io.kappa.pipeline.BookEntry;
import io.kappa.text.Numbers;
import io.kappa.text.Words;
import io.kappa.web.fit.QuotePlots;
import io.kappa.web.page.HtmlTable;
import io.kappa.web.page.Page;
import io.kappa.web.page.Plot;
import io.kappa.web.summary.QuoteSummary;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/** One underlying's option market beside kappa's prices, at the last moment when most of it was quoted. */
record QuotesReport(QuoteSummary quotes) {
    private static final int MOST_ROWS = 50;

    void appendTo(Page page) {
        if (quotes.isEmpty()) {
            return;
        }
        List<BookEntry> byEdge = quotes.lastFullChain().stream()
                .sorted(Comparator.<BookEntry>comparingDouble(entry -> -Math.abs(Objects.requireNonNull(entry.edge())))
                        .thenComparing(BookEntry::contractId))
                .toList();
        HtmlTable table = new HtmlTable(
                        "Contract",
                        "Quote",
                        "Bid",
                        "Ask",
                        "Price",
                        "Edge",
                        "σ",
                        "Implied σ",
                        "Implied volatility",
                        "Implied τ")
                .textColumns(2);
        byEdge.stream().limit(MOST_ROWS).forEach(entry -> table.row(row(entry)));
        page.subheading("The market at "
                        + Words.time(Objects.requireNonNull(byEdge.get(0).time())))
                .text(quotes.inWords())
                .plots(QuotePlots.of(byEdge).toArray(Plot[]::new))
                .table(table)
                .note(
                        "The edge is how far the price lies outside the spread, and the largest comes first. It is as often the model's error as the market's.");
    }

    private static String[] row(BookEntry entry) {
        int decimals = Numbers.priceDecimals(Objects.requireNonNull(entry.spot()));
        return new String[] {
            entry.contractId(),
            entry.quoteProblem() == null
                    ? "Usable"
                    : Words.of(entry.quoteProblem().name()),
            PAGE.fixed(entry.bid(), decimals),
            PAGE.fixed(entry.ask(), decimals),
            PAGE.fixed(entry.price(), decimals),
            PAGE.fixed(entry.edge(), decimals),
            PAGE.percent(entry.sigma(), 1),
            PAGE.percent(entry.impliedSigma(), 1),
            PAGE.percent(entry.impliedVolatility(), 1),
            PAGE.duration(entry.impliedTauSeconds())
        };
    }
}
