package io.kappa.cli.backtest;

import static java.util.stream.Collectors.joining;

import io.kappa.cli.flags.DayCount;
import io.kappa.cli.flags.Fraction;
import io.kappa.cli.flags.Quantities;
import io.kappa.cli.flags.Range;
import io.kappa.cli.flags.TradingTime;
import io.kappa.cli.flags.UnusableArgumentException;
import io.kappa.cli.terminal.Progress;
import io.kappa.cli.terminal.Terminal;
import io.kappa.model.Expiry;
import io.kappa.model.ModelParameters;
import io.kappa.model.ReturnProcess;
import io.kappa.simulation.BacktestReport;
import io.kappa.simulation.BacktestReport.Part;
import io.kappa.simulation.HedgeResult;
import io.kappa.simulation.PathKind;
import io.kappa.simulation.SimulatedBacktest;
import io.kappa.simulation.SimulatedBacktest.Scenario;
import io.kappa.text.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;

/** The flags of a backtest on simulated paths, as a picocli mixin, and its run. The defaults are the paper's example. */
final class PathBacktests {
    private static final String LIFE = "20d";
    private static final double RATE = 0.05;

    // These keep every simulated price far from overflow.
    private static final Range YEARS = new Range(0, 30, "years");
    private static final Range DEVIATION = new Range(0, 5, "the deviation of the log return");

    @Option(
            names = "--kind",
            paramLabel = "KIND",
            split = ",",
            converter = KindConverter.class,
            defaultValue = "projected,known-velocity,hidden-velocity,filtered-velocity",
            description =
                    "The simulated paths: projected, known-velocity, hidden-velocity, filtered-velocity or ignored-velocity. Default: the first four.")
    private List<PathKind> kinds;

    @Option(
            names = "--paths",
            paramLabel = "N",
            defaultValue = "5000",
            description = "How many paths of each kind. Default: 5000.")
    private int paths;

    @Option(
            names = "--spot",
            paramLabel = "PRICE",
            defaultValue = "100",
            description = "Where they start. Default: 100.")
    private double spot;

    @Option(
            names = "--sigma",
            paramLabel = "SIGMA",
            converter = Fraction.class,
            defaultValue = "0.3",
            description = "Their annual volatility. Default: 30%%.")
    private double sigma;

    @Option(
            names = "--tau",
            paramLabel = "TIME",
            converter = TradingTime.Any.class,
            defaultValue = "1d",
            description = "Their correlation time. Default: 1d.")
    private TradingTime tau;

    @Option(
            names = "--drift",
            paramLabel = "RATE",
            converter = Fraction.class,
            description = "Their mean log return a year. Default: rate - yield - sigma^2/2.")
    private @Nullable Double drift;

    private long stepsDone;

    static final class KindConverter implements ITypeConverter<PathKind> {
        @Override
        public PathKind convert(String text) {
            return Arrays.stream(PathKind.values())
                    .filter(kind -> kind.label().equalsIgnoreCase(text.strip()))
                    .findFirst()
                    .orElseThrow(() -> Quantities.mistake(
                            text,
                            "one of "
                                    + Arrays.stream(PathKind.values())
                                            .map(PathKind::label)
                                            .collect(joining(", "))));
        }
    }

    BacktestReport run(SaleFlags sale, DayCount days, long seed, Terminal terminal) {
        Scenario scenario = scenario(sale, days);
        long steps = sale.rebalances().stream().mapToLong(count -> count).sum() * paths * kinds.size();
        List<Part> parts = new ArrayList<>();
        try (Progress progress = terminal.progress("Hedging", steps)) {
            for (PathKind kind : kinds) {
                List<HedgeResult> results = new ArrayList<>();
                for (int rebalances : sale.rebalances()) {
                    results.addAll(new SimulatedBacktest(scenario, kind, rebalances)
                            .run(paths, seed, () -> progress.update(stepsDone += rebalances)));
                }
                parts.add(new Part(kind.label(), paths + " " + kind.description(), results));
            }
        }
        return new BacktestReport(setting(sale, days, seed, scenario), parts, caveats());
    }

    /** One clock, on which the model's unit of time is the year. */
    private Scenario scenario(SaleFlags sale, DayCount days) {
        days.check();
        new Range(2, 1_000_000, "paths").require("--paths", paths);
        double years = YEARS.require("--expiry", days.years(sale.expiryOr(LIFE)));
        DEVIATION.require("--sigma over --expiry", Range.SIGMA.require("--sigma", sigma) * Math.sqrt(years));
        double tauYears =
                tau.isZero() ? 0 : new Range(1e-15, 1e15, "years, unless it is 0").require("--tau", days.years(tau));
        double rate = sale.rateOr(RATE);
        double annualDrift = Objects.requireNonNullElse(drift, rate - sale.dividendYield() - sigma * sigma / 2);
        if (drift != null) {
            Range.RATE.require("--drift", drift);
        }
        Scenario scenario = new Scenario(
                new ReturnProcess(new ModelParameters(sigma, tauYears), annualDrift),
                new Expiry(years, years, rate, sale.dividendYield()),
                Range.PRICE.require("--spot", spot),
                sale.optionAt(spot),
                sale.tradingCosts());
        if (!scenario.isWorthSelling()) {
            throw new UnusableArgumentException(
                    "The option is all but worthless, so there is no premium to measure gains against."
                            + " Bring --strike nearer the spot, or raise --sigma");
        }
        return scenario;
    }

    private String setting(SaleFlags sale, DayCount days, long seed, Scenario scenario) {
        return sale.describe(sale.expiryOr(LIFE), scenario.expiry().rate()) + " The paths start at "
                + Numbers.asFlag(spot)
                + ", with sigma " + Numbers.percentAsFlag(sigma) + ", tau " + tau + ", a drift of "
                + Numbers.percentAsFlag(scenario.process().driftPerSecond()) + " and seed " + seed + "; " + days + ".";
    }

    private List<String> caveats() {
        return kinds.contains(PathKind.HIDDEN_VELOCITY) && !tau.isZero()
                ? List.of(
                        "The psi hedge is perfect only on projected paths, or where options are quoted given the velocity. Where they are quoted at the OU price on correlated paths, no amount of rebalancing removes the error.")
                : List.of();
    }
}
