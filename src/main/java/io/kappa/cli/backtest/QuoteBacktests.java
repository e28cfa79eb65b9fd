package io.kappa.cli.backtest;

import io.kappa.KappaException;
import io.kappa.cli.files.DirectRun;
import io.kappa.cli.flags.ChainOptions;
import io.kappa.cli.service.Recording;
import io.kappa.config.Settings;
import io.kappa.pipeline.BookEntry;
import io.kappa.simulation.BacktestReport;
import io.kappa.simulation.HedgeResult;
import io.kappa.simulation.QuoteBacktest;
import io.kappa.text.Numbers;
import io.kappa.tickfile.layout.ColumnChoice;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flag of a backtest on option quotes, as a picocli mixin, and its run. */
final class QuoteBacktests {
    private static final List<String> CAVEATS = List.of(
            "Here the gain is taken at the session's end, with options at their mid, or at their payoff if they expired. It includes half the spread of the option sold. Costs are what the hedge paid beyond the mid.",
            "The options of one session share one path of prices, so the sample is as large as its sessions, and not as its options.");

    @Option(names = "--quotes", paramLabel = "FILE", arity = "1..*", description = Recording.QUOTES_HELP)
    private List<Path> quotes = List.of();

    @Mixin
    private ChainOptions chain;

    boolean isGiven() {
        return !quotes.isEmpty();
    }

    Recording read(
            List<Path> files,
            DirectRun pipeline,
            @Nullable Path contracts,
            ColumnChoice contractColumns,
            @Nullable Double rate,
            @Nullable Double dividendYield) {
        Recording.Sources sources = new Recording.Sources(
                files,
                contracts,
                pipeline.actionsOption(),
                quotes,
                chain.hints(new ChainOptions.Snapshot(), rate, dividendYield),
                contractColumns);
        Recording recording = new Recording(sources, pipeline.fileOptions(), pipeline.settings(), pipeline.terminal());
        recording.noteContractsWithoutTicks();
        return recording;
    }

    BacktestReport run(List<Path> files, DirectRun pipeline, SaleFlags sale) {
        Settings settings = pipeline.settings();
        Map<String, QuoteBacktest> backtests = new TreeMap<>();
        try (Recording recording =
                read(files, pipeline, null, ColumnChoice.NONE, sale.rateOr(0), sale.dividendYield())) {
            recording.playDirectly(output -> {
                if (output instanceof BookEntry entry) {
                    backtests
                            .computeIfAbsent(
                                    entry.underlying(),
                                    symbol -> new QuoteBacktest(
                                            symbol,
                                            settings.calendar(symbol),
                                            sale.rebalances(),
                                            sale.tradingCosts().shareCost()))
                            .add(entry);
                }
            });
        }
        List<BacktestReport.Part> parts = new ArrayList<>();
        backtests.forEach((symbol, backtest) -> {
            List<HedgeResult> results = backtest.finish();
            if (!results.isEmpty()) {
                parts.add(new BacktestReport.Part(
                        symbol,
                        Numbers.count(backtest.options(), "option") + " sold in "
                                + Numbers.count(backtest.sessions(), "session"),
                        results));
            }
        });
        if (parts.isEmpty()) {
            throw new KappaException(
                    "No option could be sold. That takes two quoted options of one type, one of them near the money, and a price for them in the first half of a session. The quotes must name their contracts, and --volatility market needs no fit.");
        }
        return new BacktestReport(
                "In each session, a seller writes every quoted option whose delta is between "
                        + QuoteBacktest.LEAST_DELTA + " and " + (1 - QuoteBacktest.LEAST_DELTA)
                        + " in size, once and at its bid. The psi hedge trades a listed option at its bid or ask. A trade in shares costs "
                        + Numbers.percentAsFlag(sale.tradingCosts().shareCost()) + ".",
                parts,
                CAVEATS);
    }
}
