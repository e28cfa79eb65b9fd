package io.kappa.cli.results;

import static io.kappa.text.Numbers.TERMINAL;

import io.kappa.cli.terminal.TextTable;
import io.kappa.pipeline.HedgingSettings;
import io.kappa.pipeline.Orders;
import io.kappa.pipeline.Portfolio;
import io.kappa.text.Numbers;
import io.kappa.text.Words;
import io.kappa.web.summary.InstrumentSummary;
import io.kappa.web.summary.PortfolioSummary;
import java.io.PrintWriter;
import java.util.List;
import java.util.Objects;

/** What is held at the end of a run, and what was ordered, as tables for the terminal. */
public final class PortfolioTables {
    /** The orders of further underlyings, and the warnings beyond these, are left to the files of {@code --out}. */
    private static final int MOST_DETAILS = 10;

    private PortfolioTables() {}

    public static void print(List<InstrumentSummary> instruments, PrintWriter out) {
        printPortfolios(
                instruments.stream()
                        .map(instrument -> instrument.holdings().portfolio())
                        .filter(Objects::nonNull)
                        .toList(),
                out);
        List<InstrumentSummary> hedged = instruments.stream()
                .filter(instrument -> instrument.holdings().latestOrders() != null)
                .toList();
        hedged.stream()
                .limit(MOST_DETAILS)
                .forEach(instrument -> printOrders(
                        instrument.symbol(),
                        instrument.holdings(),
                        instrument.settings().hedging().fills(),
                        out));
        if (hedged.size() > MOST_DETAILS) {
            out.println("... and the orders on " + Numbers.count(hedged.size() - MOST_DETAILS)
                    + " more; --out writes them all.");
        }
    }

    private static void printPortfolios(List<Portfolio> portfolios, PrintWriter out) {
        TextTable table = new TextTable(
                1,
                "Underlying",
                "Options",
                "Shares",
                "Value",
                "Gain",
                "Delta",
                "Gamma",
                "Vega/pt",
                "Theta/day",
                "Risk");
        ResultTables.print(
                "Portfolios, in money; risk is the standard deviation of one session's gain",
                table,
                portfolios,
                out,
                held -> new String[] {
                    held.underlying() + (held.stale() ? " (stale)" : ""),
                    Numbers.count(held.holdings().size()),
                    TERMINAL.atMost(held.shares(), 9),
                    TERMINAL.fixed(held.value(), 2),
                    TERMINAL.fixed(held.gain(), 2),
                    TERMINAL.atMost(held.delta(), 3),
                    TERMINAL.atMost(held.gamma(), 3),
                    TERMINAL.atMost(held.vegaPerPoint(), 3),
                    TERMINAL.atMost(held.thetaPerDay(), 3),
                    TERMINAL.atMost(held.risk(), 3)
                });
        portfolios.stream()
                .flatMap(held -> held.warnings().stream().map(warning -> held.underlying() + ": " + warning))
                .limit(MOST_DETAILS)
                .forEach(out::println);
    }

    private static void printOrders(
            String symbol, PortfolioSummary summary, HedgingSettings.Fills fills, PrintWriter out) {
        boolean isAssumed = fills == HedgingSettings.Fills.ASSUMED;
        Orders shown = isAssumed ? summary.latestWithLegs() : summary.latestOrders();
        out.println();
        if (shown == null || summary.ordersWithLegs() == 0) {
            out.println(symbol + ": nothing was ordered.");
            return;
        }
        out.println(symbol + ": " + Numbers.count(summary.ordersWithLegs(), "order")
                + (isAssumed
                        ? ", assumed filled, with " + Numbers.count(summary.optionLegs(), "option trade") + " and "
                                + Numbers.count(summary.shareLegs(), "share trade") + ", for "
                                + TERMINAL.fixed(summary.spreadCost(), 2) + " in spread."
                        : ", each replacing the one before. Only reported fills count as traded."));
        if (shown.legs().isEmpty()) {
            out.println("No order stands.");
            return;
        }
        out.println((isAssumed ? "The last, of " : "This one stands, from ") + Words.time(shown.time())
                + " UTC: risk from "
                + TERMINAL.atMost(shown.riskBefore(), 3) + " to " + TERMINAL.atMost(shown.riskAfter(), 3) + ", for "
                + TERMINAL.fixed(shown.spreadCost(), 2) + " in spread.");
        TextTable table = new TextTable(2, "Contract", "Reason", "Held", "Target", "Trade", "Price");
        shown.legs()
                .forEach(leg -> table.add(
                        Objects.requireNonNullElse(leg.contractId(), symbol),
                        leg.reason(),
                        TERMINAL.atMost(leg.held(), 9),
                        TERMINAL.atMost(leg.target(), 9),
                        TERMINAL.atMost(leg.quantity(), 9),
                        TERMINAL.exact(leg.price())));
        table.print(out);
    }
}
