package io.kappa.cli.backtest;

import io.kappa.KappaException;
import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.cli.files.DirectRun;
import io.kappa.cli.flags.Range;
import io.kappa.cli.flags.SettingsOptions;
import io.kappa.cli.flags.TradingTime;
import io.kappa.config.Settings;
import io.kappa.simulation.BacktestReport;
import io.kappa.simulation.BacktestReport.Part;
import io.kappa.simulation.HedgeResult;
import io.kappa.simulation.MarketHistory;
import io.kappa.simulation.TickBacktest;
import io.kappa.simulation.TickBacktest.Plan;
import io.kappa.text.Numbers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of a backtest on tick files, as a picocli mixin, and its run. */
final class FileBacktests {
    private static final String LIFE = "1d";
    private static final Range SECONDS = new Range(1, 1e9, "seconds of trading time");
    private static final String MARKED_AT_MODEL = "The ticks hold no option prices, so the option and the secondary"
            + " option are marked at the model's price. Real quotes would add an error of their own.";

    /** Half days and the odd missing tick cost a few rebalances, which is not worth a caveat. */
    private static final double ENOUGH_REBALANCES = 0.9;

    @Option(
            names = "--sell-every",
            paramLabel = "TIME",
            converter = TradingTime.WithClearUnit.class,
            description = "On files: the trading time between sales. Default: one option's life.")
    private @Nullable TradingTime sellEvery;

    @Option(names = "--volatility", paramLabel = "SOURCE", description = "On files: " + SettingsOptions.VOLATILITIES)
    @Nullable
    String volatility;

    @Option(
            names = "--hedge-basis",
            paramLabel = "BASIS",
            description = "On files: spot (default), or velocity to price and hedge given the filtered velocity.")
    @Nullable
    String hedgeBasis;

    @Option(names = "--overnight", description = "On files: add the overnight variance to a constant sigma.")
    boolean overnight;

    private final Set<String> caveats = new LinkedHashSet<>(List.of(MARKED_AT_MODEL));

    BacktestReport run(List<Path> files, DirectRun pipeline, SaleFlags sale) {
        Map<String, MarketHistory> histories = new TreeMap<>();
        Settings settings = pipeline.settings();
        pipeline.calibrateAndAdvise(
                files,
                settings::instrument,
                observation -> histories
                        .computeIfAbsent(
                                observation.symbol(), symbol -> new MarketHistory(symbol, settings.calendar(symbol)))
                        .add(observation));
        List<Part> parts = new ArrayList<>();
        for (MarketHistory history : histories.values()) {
            TickBacktest backtest = new TickBacktest(history, plan(sale, history.calendar()));
            if (backtest.options() == 0) {
                pipeline.terminal().note(history.symbol() + ": " + whyNoOptions(history, backtest));
            } else {
                parts.add(hedge(history.symbol(), backtest, sale.rebalances()));
            }
        }
        if (parts.isEmpty()) {
            throw new KappaException("No option could be sold and settled, so there is nothing to report.");
        }
        String setting = sale.describe(sale.expiryOr(LIFE), sale.rateOr(0)) + " Another is sold every " + interval(sale)
                + ". Every price and hedge uses the calibration and forecast known at that moment.";
        return new BacktestReport(setting, parts, List.copyOf(caveats));
    }

    private Part hedge(String symbol, TickBacktest backtest, List<Integer> rebalances) {
        List<HedgeResult> results = rebalances.stream()
                .flatMap(count -> backtest.run(count).stream())
                .toList();
        if (backtest.hasUnpricedNights()) {
            caveats.add("Some options lived through a close with no overnight variance in their premium. --overnight"
                    + " adds it, once a night has been measured.");
        }
        results.stream()
                .filter(result -> result.rebalancesMade() < ENOUGH_REBALANCES * result.rebalances())
                .forEach(result -> caveats.add(symbol + " allowed only " + Math.round(result.rebalancesMade()) + " of "
                        + result.rebalances() + " rebalances. Each needs a new tick and a new calibration; --set"
                        + " interval=10s calibrates more often."));
        String leftOut = backtest.leftOut() == 0
                ? ""
                : ", and " + backtest.leftOut() + " left out for want of a premium or of a tick near expiry";
        return new Part(symbol, Numbers.count(backtest.options(), "option") + leftOut, results);
    }

    private Plan plan(SaleFlags sale, TradingCalendar calendar) {
        return new Plan(
                sale::optionAt,
                micros("--expiry", sale.expiryOr(LIFE), calendar),
                micros("--sell-every", interval(sale), calendar),
                sale.rateOr(0),
                sale.dividendYield(),
                sale.tradingCosts());
    }

    private TradingTime interval(SaleFlags sale) {
        return Objects.requireNonNullElse(sellEvery, sale.expiryOr(LIFE));
    }

    private static long micros(String flag, TradingTime time, TradingCalendar calendar) {
        return Math.round(SECONDS.require(flag, time.inSeconds(calendar)) * Micros.PER_SECOND);
    }

    private static String whyNoOptions(MarketHistory history, TickBacktest backtest) {
        if (!history.isCalibrated()) {
            return "its ticks never gave a usable calibration. 'kappa calibrate' shows why.";
        }
        return backtest.leftOut() == 0
                ? "its ticks end less than one option's life after the first calibration. Shorten --expiry."
                : "every option was all but worthless, or had no tick near its expiry. Check --strike and --expiry.";
    }
}
