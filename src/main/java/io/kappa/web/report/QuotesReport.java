package io.kappa.web.report;

import static io.kappa.text.Numbers.PAGE;

import io.kappa.pipeline.BookEntry;
import io.kappa.text.Numbers;
import io.kappa.text.Words;
import io.kappa.web.page.HtmlTable;
import io.kappa.web.page.Page;
import io.kappa.web.summary.PriceSource;
import io.kappa.web.summary.QuoteSummary;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;

/** One underlying's option market beside kappa's prices, at the last moment when most of it was quoted. */
record QuotesReport(QuoteSummary quotes, int room) {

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
                        "Type",
                        "Expiry",
                        "Quote",
                        "σ from",
                        "Strike",
                        "Bid",
                        "Ask",
                        "Price",
                        "Edge",
                        "Option's σ",
                        "Implied σ",
                        "Implied volatility",
                        "Implied τ")
                .textColumns(5);
        byEdge.stream().limit(room).forEach(entry -> table.row(row(entry)));
        page.subheading("The market at "
                        + Words.time(Objects.requireNonNull(byEdge.get(0).time())))
                .text(quotes.inWords())
                .table(table)
                .note(
                        byEdge.size() > room
                                ? "The report has room for the " + Numbers.count(room) + " largest of "
                                        + Numbers.count(byEdge.size()) + " edges. replay --out writes them all."
                                : "The largest edge comes first.");
    }

    private static String[] row(BookEntry entry) {
        int decimals = Numbers.priceDecimals(Objects.requireNonNull(entry.spot()));
        return new String[] {
            entry.contractId(),
            Words.of(entry.type().name()),
            Words.minute(entry.expiry()),
            entry.quoteProblem() == null
                    ? "Usable"
                    : Words.of(entry.quoteProblem().name()),
            PriceSource.labelOf(entry),
            PAGE.exact(entry.strike()),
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
