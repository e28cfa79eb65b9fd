package io.kappa.web.report;

import static io.kappa.text.Numbers.PAGE;

import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.Portfolio;
import io.kappa.text.Numbers;
import io.kappa.text.Words;
import io.kappa.web.page.HtmlTable;
import io.kappa.web.page.Page;
import io.kappa.web.portfolio.PortfolioFigures;
import io.kappa.web.portfolio.PortfolioMoney;
import io.kappa.web.portfolio.PortfolioRow;
import io.kappa.web.portfolio.Trade;
import io.kappa.web.summary.InstrumentSummary;
import io.kappa.web.summary.LatestBook;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What is held at the end of a run, and what to trade. */
final class PortfolioReport {
    private PortfolioReport() {}

    /** Every underlying's figures with their totals, and the trades. */
    static void appendOverview(Page page, List<InstrumentSummary> instruments) {
        List<PortfolioRow> rows = instruments.stream()
                .map(instrument -> instrument.holdings().portfolio())
                .filter(Objects::nonNull)
                .map(portfolio -> PortfolioRow.of(portfolio, false))
                .toList();
        if (rows.isEmpty()) {
            return;
        }
        HtmlTable table = new HtmlTable(
                "Underlying",
                "Contracts held",
                "Shares",
                "Net delta",
                "Value",
                "Session gain",
                "Gain in all",
                "1% delta",
                "1% gamma",
                "Net vega",
                "Net theta",
                "Net rho",
                "Session risk");
        rows.forEach(row -> table.row(cells(
                row.money(),
                row.underlying() + (row.stale() ? ", stale" : ""),
                Numbers.count(row.options()),
                PAGE.exact(row.shares()),
                PAGE.atMost(row.delta(), 3))));
        if (rows.size() > 1) {
            table.totalRow(cells(PortfolioMoney.totalOf(rows), "Total", "", "", ""));
        }
        page.heading("Portfolio at the end").table(table);
        appendTrades(
                page,
                instruments.stream()
                        .flatMap(instrument -> Trade.of(instrument, false).stream())
                        .toList());
    }

    private static String[] cells(PortfolioMoney money, String... first) {
        Stream<@Nullable Double> amounts = Stream.of(
                money.value(),
                money.sessionGain(),
                money.gain(),
                money.deltaPerPercent(),
                money.gammaPerPercent(),
                money.vegaPerPoint(),
                money.thetaPerDay(),
                money.rhoPerPoint(),
                money.risk());
        return Stream.concat(Stream.of(first), amounts.map(PAGE::money)).toArray(String[]::new);
    }

    private static void appendTrades(Page page, List<Trade> trades) {
        appendTrades(page, "What to trade", trades.stream().filter(Trade::isDue).toList());
        appendTrades(
                page,
                "The last order, which was assumed filled",
                trades.stream().filter(trade -> !trade.isDue()).toList());
    }

    private static void appendTrades(Page page, String heading, List<Trade> trades) {
        if (trades.isEmpty()) {
            return;
        }
        HtmlTable table = new HtmlTable(
                        "Order",
                        "Type",
                        "Expiry",
                        "As of",
                        "Strike",
                        "Trade price",
                        "Cost",
                        "Risk before",
                        "Risk after",
                        "Why")
                .textColumns(4)
                .endingInProse();
        for (Trade trade : trades) {
            table.row(
                    Words.of(trade.side().name()) + " " + PAGE.exact(Math.round(trade.quantity() * 1e6) / 1e6) + " "
                            + trade.instrument() + (trade.stale() ? ", stale" : ""),
                    trade.type() == null ? "" : Words.of(trade.type().name()),
                    trade.expiry() == null ? "" : Words.minute(trade.expiry()),
                    Words.minute(trade.time()),
                    trade.strike() == null ? "" : PAGE.exact(trade.strike()),
                    trade.price() == null ? PAGE.unknown() : PAGE.exact(trade.price()),
                    PAGE.money(trade.cost()),
                    PAGE.money(trade.riskBefore()),
                    PAGE.money(trade.riskAfter()),
                    trade.reason());
        }
        page.subheading(heading).table(table).note(Trade.noteOn(trades));
    }

    /** One underlying's gains, scenarios and holdings. */
    static void appendTo(Page page, InstrumentSummary instrument) {
        Portfolio portfolio = instrument.holdings().portfolio();
        if (portfolio == null) {
            return;
        }
        PortfolioFigures figures =
                PortfolioFigures.of(portfolio, instrument.holdings().sessionGains());
        page.subheading("What is held at " + Words.time(portfolio.time()));
        portfolio.warnings().forEach(page::warning);
        page.table(holdings(portfolio, instrument.book()))
                .plots(figures.gainPlot())
                .table(figures.gainParts().toHtml())
                .subheading(figures.scenarios().title())
                .table(figures.scenarios().toHtml().asHeatMap());
    }

    private static HtmlTable holdings(Portfolio portfolio, LatestBook book) {
        HtmlTable table = new HtmlTable("Contract", "Held", "Multiplier", "Price", "Value");
        int decimals = Numbers.priceDecimals(portfolio.spot());
        for (Portfolio.Holding holding : portfolio.holdings()) {
            BookEntry entry = book.get(holding.contractId());
            table.row(
                    holding.contractId(),
                    PAGE.exact(holding.quantity()),
                    entry == null ? PAGE.unknown() : PAGE.exact(entry.multiplier()),
                    PAGE.fixed(holding.price(), decimals),
                    PAGE.money(holding.value()));
        }
        if (portfolio.shares() != 0) {
            table.row(
                    "Shares",
                    PAGE.exact(portfolio.shares()),
                    "1",
                    PAGE.fixed(portfolio.spot(), decimals),
                    PAGE.money(portfolio.shares() * portfolio.spot()));
        }
        return table.totalRow("Total", "", "", "", PAGE.money(portfolio.value()));
    }
}
