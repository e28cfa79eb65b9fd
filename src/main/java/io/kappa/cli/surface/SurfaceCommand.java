package io.kappa.cli.surface;

import io.kappa.calendar.Micros;
import io.kappa.cli.flags.ActionsOption;
import io.kappa.cli.flags.BookOptions;
import io.kappa.cli.flags.ChainOptions;
import io.kappa.cli.flags.Overwrites;
import io.kappa.cli.flags.SettingsOptions;
import io.kappa.cli.flags.TickFileOptions;
import io.kappa.cli.flags.UnusedFlags;
import io.kappa.cli.service.Recording;
import io.kappa.cli.terminal.Terminal;
import io.kappa.cli.terminal.TextTable;
import io.kappa.config.Settings;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.Volatility;
import io.kappa.text.Json;
import io.kappa.text.Numbers;
import io.kappa.text.Words;
import io.kappa.tickfile.contracts.ChainSnapshot;
import io.kappa.tickfile.contracts.SnapshotChooser;
import io.kappa.tickfile.layout.ColumnChoice;
import io.kappa.tickfile.layout.QuoteHints;
import io.kappa.web.page.FigureTable;
import io.kappa.web.page.Page;
import io.kappa.web.surface.FittedChain;
import io.kappa.web.surface.SurfaceReport;
import io.kappa.web.surface.SurfaceTables;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "surface",
        description = {
            "Fits forwards and a volatility surface to one snapshot of an option chain.",
            "Of a file with several snapshots it uses the last, or the last up to --time."
        },
        footer = {
            "  kappa surface spx.csv --spot 7600.5 --report spx.html",
            "  kappa surface msft.csv --style american --rate 4%% --time 2026-07-29 --out prices.csv",
            "  kappa surface deribit.csv --calendar 24x7 --premium-unit underlying --json"
        })
public final class SurfaceCommand implements Callable<Integer> {
    private static final int EDGES_SHOWN = 5;
    private static final Path STANDARD_OUTPUT = Path.of("-");

    @Parameters(
            paramLabel = "CHAIN",
            arity = "1..*",
            description = "Option quotes: files, archives or folders; - is standard input.")
    private List<Path> files;

    @Option(names = "--json", description = "Print each underlying's surface as JSON Lines, and no tables.")
    private boolean json;

    @Option(names = "--report", paramLabel = "FILE.html", description = "Also write every smile as one HTML page.")
    private @Nullable Path reportFile;

    @Option(
            names = "--out",
            paramLabel = "FILE",
            description = "Write each contract's price, Greeks and edge as CSV; - prints them in place of the tables.")
    private @Nullable Path outFile;

    @Mixin
    private ChainOptions.Snapshot snapshot;

    @Mixin
    private ChainOptions.Carry carry;

    @Option(names = "--premium-unit", paramLabel = "UNIT", description = BookOptions.PREMIUM_UNITS)
    @Nullable
    String premiumUnit;

    @Mixin
    private ActionsOption actions;

    @Mixin
    private ChainOptions chainOptions;

    @Mixin
    private SettingsOptions settingsOptions;

    @Mixin
    private TickFileOptions fileOptions;

    @Spec
    private CommandSpec command;

    @Mixin
    private Terminal terminal;

    @Override
    public Integer call() throws IOException {
        Settings settings = settingsOptions.load();
        checkFlags(settings);
        List<String> failures = new ArrayList<>();
        List<FittedChain> fitted = fit(settings, failures);
        if (!fitted.isEmpty()) {
            show(fitted);
        }
        failures.forEach(terminal::note);
        if (reportFile != null && !fitted.isEmpty()) {
            terminal.write(SurfaceReport.page(Words.files(files), fitted), reportFile);
        }
        return fitted.isEmpty() ? ExitCode.SOFTWARE : ExitCode.OK;
    }

    private void checkFlags(Settings settings) {
        UnusedFlags.refuse(command, "for a chain, whose columns --quote-columns names", "--columns");
        UnusedFlags.refuse(command, "without tick files", "--keep-flagged", "--price-scale");
        if (STANDARD_OUTPUT.equals(outFile)) {
            UnusedFlags.refuse(command, "with --out -, which prints the contracts", "--json");
        }
        Overwrites.refuse(command, settings.files());
        if (reportFile != null) {
            Page.requireWritable(reportFile);
        }
    }

    private List<FittedChain> fit(Settings settings, List<String> failures) {
        QuoteHints hints = chainOptions
                .hints(snapshot, carry.rate(), carry.dividendYield())
                .forOneSurface();
        Recording.Sources sources = new Recording.Sources(List.of(), null, actions, files, hints, ColumnChoice.NONE);
        SnapshotChooser chooser = new SnapshotChooser(hints.time(), fileOptions.settings(), settings::calendar);
        List<FittedChain> fitted = new ArrayList<>();
        try (Recording recording = new Recording(sources, fileOptions, settings, terminal)) {
            for (ChainSnapshot chain : recording.snapshots(chooser, failures::add)) {
                noteChoice(chain);
                SnapshotResults results = new SnapshotResults(chain);
                recording.playDirectly(chain, onSurface(settings.instrument(chain.underlying())), results);
                results.rejects().forEach(terminal::note);
                results.fitted().ifPresentOrElse(fitted::add, () -> failures.add(results.whyNotFitted()));
            }
        }
        return fitted;
    }

    /** A flag would not do, as a symbol's own setting beats it. */
    private static InstrumentSettings onSurface(InstrumentSettings its) {
        return new InstrumentSettings(
                its.calendar(), its.calibration(), its.pricing().withVolatility(Volatility.SURFACE), its.hedging());
    }

    private void noteChoice(ChainSnapshot chain) {
        if (chain.quotesLeftOut() > 0) {
            terminal.note(chain.underlying() + ": using the snapshot of " + Micros.toInstant(chain.timeMicros())
                    + ", and leaving out " + Numbers.count(chain.quotesLeftOut(), "quote")
                    + " of other times. --time chooses another.");
        }
    }

    private void show(List<FittedChain> fitted) throws IOException {
        if (STANDARD_OUTPUT.equals(outFile)) {
            ContractsCsv.write(fitted, terminal.out());
        } else if (json) {
            fitted.forEach(chain -> terminal.out().println(Json.write(chain.surface())));
        } else {
            fitted.forEach(chain -> print(new SurfaceTables(chain, Numbers.TERMINAL), terminal.out()));
        }
        terminal.out().flush();
        for (FittedChain chain : fitted) {
            chain.surface()
                    .warnings()
                    .forEach(warning ->
                            terminal.note("Warning for " + chain.surface().underlying() + ": " + warning));
        }
        if (outFile != null && !outFile.equals(STANDARD_OUTPUT)) {
            try (Writer file = Files.newBufferedWriter(outFile)) {
                ContractsCsv.write(fitted, file);
            }
            terminal.note("Wrote " + outFile + ".");
        }
    }

    private static void print(SurfaceTables tables, PrintWriter out) {
        out.println(tables.headline());
        for (FigureTable table : List.of(tables.forwards(), tables.volatilities(), tables.edges(EDGES_SHOWN))) {
            if (!table.rows().isEmpty()) {

                out.println();
                out.println(table.title());
                TextTable.of(table).print(out);
            }
        }
        out.println();
    }
}
