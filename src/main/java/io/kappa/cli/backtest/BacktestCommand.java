package io.kappa.cli.backtest;

import io.kappa.cli.files.DirectRun;
import io.kappa.cli.flags.ActionsOption;
import io.kappa.cli.flags.BookOptions;
import io.kappa.cli.flags.DayCount;
import io.kappa.cli.flags.Overwrites;
import io.kappa.cli.flags.SettingsOptions;
import io.kappa.cli.flags.TickFileOptions;
import io.kappa.cli.flags.UnusedFlags;
import io.kappa.cli.flags.WindowOption;
import io.kappa.cli.terminal.Terminal;
import io.kappa.config.Settings;
import io.kappa.simulation.BacktestReport;
import io.kappa.simulation.book.BookReport;
import io.kappa.text.Json;
import io.kappa.web.backtest.BacktestPage;
import io.kappa.web.backtest.BookPage;
import io.kappa.web.page.Page;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "backtest",
        description = {
            "Compares ways of hedging, on simulated paths, tick files or option quotes.",
            "It sells options, hedges them with psi, the OU delta and the Black-Scholes delta, and reports the errors."
                    + " With --contracts or --books, holds whole books over quotes under each way of hedging."
        },
        footer = {
            "  kappa backtest",
            "  kappa backtest --kind hidden-velocity --tau 2h --cost 0.02%% --option-cost 0.5%%",
            "  kappa backtest ticks.csv --expiry 2h --rebalances 10,40 --report backtest.html",
            "  kappa backtest --quotes chains/ --contracts book.csv",
            "  kappa backtest --quotes chains/ --books 4 --report books.html"
        })
public final class BacktestCommand implements Runnable {

    @Spec
    private CommandSpec command;

    @Mixin
    private Terminal terminal;

    @Parameters(paramLabel = "FILE", description = "Tick files, archives or folders. Default: simulated paths.")
    private List<Path> files = new ArrayList<>();

    @Mixin
    private SaleFlags sale;

    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "The same seed gives the same paths, or books. Default: 1.")
    private long seed = 1;

    @Option(names = "--json", description = "Print JSON Lines.")
    private boolean json;

    @Option(names = "--report", paramLabel = "FILE.html", description = "Also write the results as one HTML page.")
    private @Nullable Path page;

    @Mixin
    private PathBacktests onPaths;

    @Mixin
    private DayCount days;

    @Mixin
    private FileBacktests onFiles;

    @Mixin
    private QuoteBacktests onQuotes;

    @Mixin
    private BookBacktests onBooks;

    @Mixin
    private BookOptions bookSettings;

    @Mixin
    private SettingsOptions settingsOptions;

    @Mixin
    private WindowOption window;

    @Mixin
    private TickFileOptions tickFiles;

    @Mixin
    private ActionsOption actions;

    @Override
    public void run() {
        if (page != null) {
            Page.requireWritable(page);
        }
        sale.check();
        if (onBooks.isGiven()) {
            BookReport report = holdBooks();
            show(
                    report.parts().stream().flatMap(part -> part.results().stream()),
                    report.caveats(),
                    out -> BacktestText.print(report, out),
                    () -> BookPage.of(report));
        } else {
            UnusedFlags.refuse(
                    command,
                    "without --contracts or --books",
                    onBooks,
                    "--hedge-with",
                    "--risk-price",
                    "--risk-limit",
                    "--share-cost");
            BacktestReport report = files.isEmpty() && !onQuotes.isGiven() ? simulate() : replay();
            show(
                    report.parts().stream().flatMap(part -> part.results().stream()),
                    report.caveats(),
                    out -> BacktestText.print(report, out),
                    () -> BacktestPage.of(report));
        }
    }

    private void show(Stream<?> results, List<String> caveats, Consumer<PrintWriter> text, Supplier<Page> report) {
        if (json) {
            results.forEach(result -> terminal.out().println(Json.write(result)));
            terminal.out().flush();
            caveats.forEach(terminal::note);
        } else {
            text.accept(terminal.out());
        }
        if (page != null) {
            terminal.out().flush();
            terminal.write(report.get(), page);
        }
    }

    private BookReport holdBooks() {
        if (!onQuotes.isGiven()) {
            throw new ParameterException(
                    command.commandLine(), "A book is held over option quotes. Give their files with --quotes.");
        }
        UnusedFlags.refuse(
                command,
                "when books are held over quotes",
                onPaths,
                days,
                "--type",
                "--strike",
                "--hedge-strike",
                "--expiry",
                "--option-cost",
                "--sell-every",
                "--rebalances");
        UnusedFlags.refuse(command, "when books are held, where the setting share-cost takes its place", "--cost");
        onBooks.check(command);
        // Daily chains give the fit nothing to learn from, so a book is marked on the surface.
        return onBooks.run(files, pipeline(settingsOptions.load(List.of("preset=desk"))), onQuotes, sale, seed);
    }

    private BacktestReport simulate() {
        UnusedFlags.refuse(
                command,
                "without a tick file",
                onFiles,
                onQuotes,
                actions,
                window,
                settingsOptions,
                bookSettings,
                tickFiles);
        Overwrites.refuse(command, List.of());
        return onPaths.run(sale, days, seed, terminal);
    }

    private BacktestReport replay() {
        UnusedFlags.refuse(
                command,
                "on tick files, which bring their own prices, parameters and calendar",
                onPaths,
                days,
                "--seed");
        if (onQuotes.isGiven()) {
            UnusedFlags.refuse(
                    command,
                    "with --quotes, which bring their own options and spreads",
                    "--type",
                    "--strike",
                    "--hedge-strike",
                    "--expiry",
                    "--option-cost",
                    "--sell-every");
        }
        DirectRun pipeline = pipeline(settingsOptions.load());
        return onQuotes.isGiven() ? onQuotes.run(files, pipeline, sale) : onFiles.run(files, pipeline, sale);
    }

    private DirectRun pipeline(Settings settings) {
        Overwrites.refuse(command, settings.files());
        return new DirectRun(tickFiles, actions, settings, terminal);
    }
}
