package io.kappa.cli.service;

import static io.kappa.text.Numbers.TERMINAL;

import io.kappa.cli.results.PortfolioTables;
import io.kappa.cli.results.ResultTables;
import io.kappa.cli.terminal.TextTable;
import io.kappa.model.OptionType;
import io.kappa.pipeline.Calibration;
import io.kappa.pipeline.OptionPrice;
import io.kappa.web.summary.InstrumentSummary;
import io.kappa.web.summary.PriceSource;
import io.kappa.web.summary.RunSummary;
import io.kappa.web.surface.FittedChain;
import io.kappa.web.surface.SurfaceTables;
import java.io.PrintWriter;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** What the demo found, on one screen: the fits, the paper's price, a surface, a book, and the orders that hedge it. */
final class DemoSummary {
    private DemoSummary() {}

    static void print(RunSummary results, PrintWriter out) {
        printFits(results, out);
        printPapersPrice(results, out);
        List<InstrumentSummary> desk = results.instruments().stream()
                .filter(instrument -> instrument.symbol().equals(DemoMarket.DESK_SYMBOL))
                .toList();
        SurfaceTables surface = new SurfaceTables(
                new FittedChain(Objects.requireNonNull(desk.get(0).surface()), List.of()), TERMINAL);
        out.println();
        out.println(surface.headline());
        TextTable.of(surface.volatilities()).print(out);
        PortfolioTables.print(desk, out);
        out.flush();
    }

    private static void printFits(RunSummary results, PrintWriter out) {
        TextTable table = new TextTable(
                2,
                "Symbol",
                "Status",
                "True sigma",
                "Fitted",
                "95% interval",
                "True tau",
                "Fitted",
                "95% interval",
                "Prices use");
        for (InstrumentSummary instrument : results.instruments()) {
            Calibration fit = Objects.requireNonNull(instrument.calibration());
            DemoMarket.Truth truth = DemoMarket.truthOf(fit.symbol());
            table.add(
                    fit.symbol(),
                    fit.status().name(),
                    truth.isRealistic() ? "moves" : TERMINAL.percent(truth.sigma(), 1),
                    TERMINAL.percent(fit.sigma(), 1),
                    ResultTables.sigmaInterval(fit),
                    truth.tauSeconds() == 0 ? "none" : TERMINAL.seconds(truth.tauSeconds()),
                    ResultTables.tau(fit),
                    ResultTables.tauInterval(fit),
                    PriceSource.labels(instrument.sources().keySet()).toLowerCase(Locale.ROOT));
        }
        table.print(out);
    }

    /** Correlation matters most at the money, just before the expiry. */
    private static void printPapersPrice(RunSummary results, PrintWriter out) {
        OptionPrice call = results.prices().stream()
                .filter(price ->
                        price.underlying().equals(DemoMarket.INSTRUMENTS.get(0).symbol())
                                && price.type() == OptionType.CALL)
                .min(Comparator.comparing(OptionPrice::expiry)
                        .thenComparing(price -> Math.abs(price.strike() - price.spot())))
                .orElseThrow();
        out.println("With its tau, " + call.contractId() + " is worth " + TERMINAL.fixed(call.price(), 2) + " at "
                + Math.round(call.tradingSecondsToExpiry() / 60) + " minutes from expiry, where Black-Scholes says "
                + TERMINAL.fixed(call.blackScholesPrice(), 2) + ".");
    }
}
