package io.kappa.cli.backtest;

import io.kappa.cli.files.DirectRun;
import io.kappa.cli.flags.ActionsOption;
import io.kappa.cli.flags.DayCount;
import io.kappa.cli.flags.Overwrites;
import io.kappa.cli.flags.SettingsOptions;
import io.kappa.cli.flags.TickFileOptions;
import io.kappa.cli.flags.UnusedFlags;
import io.kappa.cli.flags.WindowOption;
import io.kappa.cli.terminal.Terminal;
import io.kappa.cli.terminal.TextTable;
import io.kappa.config.Settings;
import io.kappa.simulation.BacktestReport;
import io.kappa.simulation.BacktestReport.Part;
import io.kappa.simulation.HedgeResult;
import io.kappa.text.Json;
import io.kappa.web.backtest.BacktestPage;
import io.kappa.web.backtest.ResultColumns;
import io.kappa.web.page.Page;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.text.WordUtils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "backtest",
        description =
                "Sells options, hedges them with psi, the OU delta and the Black-Scholes delta, and reports the errors.",
        footer = {
            "  kappa backtest",
            "  kappa backtest --kind hidden-velocity --tau 2h --cost 0.02%% --option-cost 0.5%%",
            "  kappa backtest ticks.csv --expiry 2h --rebalances 10,40 --report backtest.html"
        })
public final class BacktestCommand implements Runnable {
    private static final int TEXT_WIDTH = 100;

    @Spec
    private CommandSpec command;

    @Mixin
    private Terminal terminal;

    @Parameters(paramLabel = "FILE", description = "Tick files, archives or folders. Default: simulated paths.")
    private List<Path> files = new ArrayList<>();

    @Mixin
    private SaleFlags sale;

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
        BacktestReport report = files.isEmpty() ? simulate() : replay();
        if (json) {
            report.parts()
                    .forEach(part ->
                            part.results().forEach(result -> terminal.out().println(Json.write(result))));
            terminal.out().flush();
            report.caveats().forEach(terminal::note);
        } else {
            print(report, terminal.out());
        }
        if (page != null) {
            BacktestPage.of(report).write(page);
            terminal.out().flush();
            terminal.note("Wrote " + page + ".");
        }
    }

    private BacktestReport simulate() {
        UnusedFlags.refuse(
                command, "without a tick file", onFiles, onQuotes, actions, window, settingsOptions, tickFiles);
        Overwrites.refuse(command, List.of());
        return onPaths.run(sale, days, terminal);
    }

    private BacktestReport replay() {
        UnusedFlags.refuse(
                command, "on tick files, which bring their own prices, parameters and calendar", onPaths, days);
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
        Settings settings = settingsOptions.load();
        Overwrites.refuse(command, settings.files());
        DirectRun pipeline = new DirectRun(tickFiles, actions, settings, terminal);
        return onQuotes.isGiven() ? onQuotes.run(files, pipeline, sale) : onFiles.run(files, pipeline, sale);
    }

    private static void print(BacktestReport report, PrintWriter out) {
        out.println(WordUtils.wrap(report.setting(), TEXT_WIDTH));
        for (Part part : report.parts()) {
            out.println();
            out.println(part.name() + ": " + part.description());
            TextTable table = new TextTable(1, ResultColumns.headings());
            part.results().forEach(result -> table.add(cells(result)));
            table.print(out);
        }
        out.println();
        out.println(WordUtils.wrap(BacktestReport.LEGEND, TEXT_WIDTH));
        report.caveats().forEach(caveat -> out.println(WordUtils.wrap(caveat, TEXT_WIDTH)));
    }

    /** A page's typographic minus would not read as a number when it is copied from a terminal. */
    private static String[] cells(HedgeResult result) {
        return Arrays.stream(ResultColumns.cells(result))
                .map(cell -> cell.replace('−', '-'))
                .toArray(String[]::new);
    }
}
