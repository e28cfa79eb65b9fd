package io.kappa.cli.results;

import static io.kappa.text.Numbers.TERMINAL;

import io.kappa.calibration.CalibrationStatus;
import io.kappa.calibration.TauLimit;
import io.kappa.cli.terminal.TextTable;
import io.kappa.pipeline.Calibration;
import io.kappa.pipeline.ContractState;
import io.kappa.pipeline.HedgeSignal;
import io.kappa.pipeline.OptionPrice;
import io.kappa.text.Numbers;
import io.kappa.text.Words;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** The pipeline's results as tables for the terminal. */
public final class ResultTables {
    private static final int MAX_CONTRACT_ROWS = 40;

    private ResultTables() {}

    static void printCalibrations(List<Calibration> calibrations, PrintWriter out) {
        TextTable table = new TextTable(
                2, "Symbol", "Status", "Sigma", "95% interval", "Tau", "95% interval", "Misfit", "Ticks", "Dropped");
        for (Calibration fit : calibrations) {
            table.add(
                    fit.symbol(),
                    fit.status().name(),
                    TERMINAL.percent(fit.sigma(), 1),
                    sigmaInterval(fit),
                    tau(fit),
                    tauInterval(fit),
                    TERMINAL.percent(fit.misfit(), 1),
                    Numbers.count(fit.ticksAccepted()),
                    Numbers.count(fit.ticksDropped().values().stream()
                            .mapToLong(Long::longValue)
                            .sum()));
        }
        table.print(out);
    }

    public static String sigmaInterval(Calibration fit) {
        return TERMINAL.range(fit.sigmaLow(), fit.sigmaHigh(), sigma -> TERMINAL.percent(sigma, 1));
    }

    public static String tau(Calibration fit) {
        if (fit.status() == CalibrationStatus.UNCORRELATED) {
            return "none";
        }
        TauLimit limit = fit.tauLimit();
        String caveat = limit == null || fit.tauSeconds() == null ? "" : " (" + words(limit) + ")";
        return TERMINAL.seconds(fit.tauSeconds()) + caveat;
    }

    public static String tauInterval(Calibration fit) {
        return fit.status() == CalibrationStatus.CORRELATED
                ? TERMINAL.range(fit.tauLowSeconds(), fit.tauHighSeconds(), TERMINAL::seconds)
                : "-";
    }

    static void printPrices(String title, List<OptionPrice> prices, PrintWriter out) {
        TextTable table = new TextTable(
                1, "Contract", "Spot", "Price", "Black-Scholes", "Delta", "Gamma", "Vega/pt", "Theta/day", "Rho/pt");
        print(title, table, prices, out, price -> new String[] {
            price.contractId() + mark(price),
            TERMINAL.atMost(price.spot(), 6),
            TERMINAL.atMost(price.price(), 5),
            TERMINAL.atMost(price.blackScholesPrice(), 5),
            TERMINAL.atMost(price.delta(), 3),
            TERMINAL.atMost(price.gamma(), 3),
            TERMINAL.atMost(price.vegaPerPoint(), 3),
            TERMINAL.atMost(price.thetaPerDay(), 3),
            TERMINAL.atMost(price.rhoPerPoint(), 3)
        });
    }

    static void printHedges(String title, List<HedgeSignal> signals, PrintWriter out) {
        TextTable table = new TextTable(
                2, "Contract", "Signal", "Position", "Strike", "Psi", "Hold", "Trade", "Psi cost", "Delta cost");
        print(title, table, signals, out, signal -> new String[] {
            signal.contractId(),
            words(signal.reason()),
            TERMINAL.atMost(signal.position(), 9),
            TERMINAL.atMost(signal.hedgeStrike(), 6),
            TERMINAL.atMost(signal.psi(), 3),
            TERMINAL.atMost(signal.targetQuantity(), 4),
            TERMINAL.atMost(signal.tradeQuantity(), 3),
            TERMINAL.atMost(signal.psiCost(), 4),
            TERMINAL.atMost(signal.deltaCost(), 4)
        });
    }

    static <T> void print(String title, TextTable table, List<T> items, PrintWriter out, Function<T, String[]> row) {
        if (items.isEmpty()) {
            return;
        }
        items.stream().limit(MAX_CONTRACT_ROWS).map(row).forEach(table::add);
        out.println();
        out.println(title);
        table.print(out);
        if (items.size() > MAX_CONTRACT_ROWS) {
            out.println("... and " + Numbers.count(items.size() - MAX_CONTRACT_ROWS) + " more; --out writes them all.");
        }
    }

    private static String mark(OptionPrice price) {
        if (price.state() != ContractState.LIVE) {
            return " (" + words(price.state()) + ")";
        }
        return price.provisional() ? " (provisional)" : "";
    }

    private static String words(Enum<?> constant) {
        return Words.of(constant.name()).toLowerCase(Locale.ROOT);
    }
}
