package io.kappa.cli.files;

import io.kappa.KappaException;
import io.kappa.cli.flags.ActionsOption;
import io.kappa.cli.flags.Overwrites;
import io.kappa.cli.flags.SettingsOptions;
import io.kappa.cli.flags.TickFileOptions;
import io.kappa.cli.flags.UnusedFlags;
import io.kappa.cli.terminal.Terminal;
import io.kappa.config.Key;
import io.kappa.config.Settings;
import io.kappa.pipeline.CalibrationSettings;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.text.Words;
import io.kappa.web.page.Page;
import io.kappa.web.paper.LastFits;
import io.kappa.web.paper.PaperPage;
import io.kappa.web.paper.VarianceFigure;
import io.kappa.web.summary.RunSummary;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "paper",
        description = "Recomputes the table and the eight figures of Masoliver and Perello's paper, as one HTML page.",
        footer = {"  kappa paper --out paper.html", "  kappa paper ticks.csv --out paper.html"})
public final class PaperCommand implements Runnable {
    private static final int MAX_SYMBOLS = 10;

    @Spec
    private CommandSpec command;

    @Mixin
    private Terminal terminal;

    @Parameters(
            paramLabel = "FILE",
            description = "Tick files, archives or folders for the variance figure. Default: a simulation.")
    private List<Path> files = new ArrayList<>();

    @Option(names = "--out", paramLabel = "FILE.html", required = true, description = "The page to write.")
    private Path out;

    @Mixin
    private SettingsOptions settingsOptions;

    @Option(names = "--window", paramLabel = "SESSIONS", description = "How many sessions are fitted. Default: all.")
    @Nullable
    String window;

    @Mixin
    private TickFileOptions fileOptions;

    @Override
    public void run() {
        Page.requireWritable(out);
        terminal.write(PaperPage.of(files.isEmpty() ? simulated() : measured()), out);
    }

    private List<VarianceFigure> simulated() {
        UnusedFlags.refuse(command, "without a tick file", "--window", settingsOptions, fileOptions);
        return LastFits.ofSimulation();
    }

    private List<VarianceFigure> measured() {
        Settings settings = settingsOptions.load();
        Overwrites.refuse(command, settings.files());
        String names = Words.files(files);
        RunSummary run = new DirectRun(fileOptions, new ActionsOption(), settings, terminal)
                .calibrateAndAdvise(files, symbol -> whole(settings, symbol), observation -> {});
        List<VarianceFigure> figures = LastFits.of(run, "These ticks come from " + names + ".");
        if (figures.isEmpty()) {
            throw new KappaException("No variance could be measured from " + names
                    + ". Give more ticks within trading hours, or leave the files out to use a simulation.");
        }
        if (figures.size() > MAX_SYMBOLS) {
            terminal.note("The page shows the first " + MAX_SYMBOLS + " of " + figures.size()
                    + " symbols. 'kappa calibrate --report' shows them all.");
        }
        return figures.stream().limit(MAX_SYMBOLS).toList();
    }

    /** The paper measures its whole sample at once, and so does this, unless the user has chosen a window. */
    private static InstrumentSettings whole(Settings settings, String symbol) {
        InstrumentSettings own = settings.instrument(symbol);
        if (settings.isSet(Key.WINDOW) || own.calibration().windowSessions() != settings.get(Key.WINDOW)) {
            return own;
        }
        return new InstrumentSettings(
                own.calendar(),
                own.calibration().withWindowSessions(CalibrationSettings.ALL_SESSIONS),
                own.pricing(),
                own.hedging());
    }
}
