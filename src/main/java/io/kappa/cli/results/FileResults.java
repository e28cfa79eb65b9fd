package io.kappa.cli.results;

import io.kappa.cli.terminal.Terminal;
import io.kappa.config.Settings;
import io.kappa.pipeline.Calibration;
import io.kappa.pipeline.Publication;
import io.kappa.text.Json;
import io.kappa.text.Words;
import io.kappa.web.page.Page;
import io.kappa.web.report.Report;
import io.kappa.web.summary.RunSummary;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;

/** Gathers the output of a run over files, and shows it at the end as tables, JSON or a report. */
public final class FileResults implements Consumer<Publication> {
    private final Options options;

    private final Terminal terminal;
    private final RunSummary results;
    private final Advice advice;
    private final String source;

    /** The flags that choose the form, as a picocli mixin. */
    public static final class Options {
        @Option(names = "--json", description = "Print each symbol's last calibration as JSON Lines.")
        private boolean json;

        @Option(names = "--report", paramLabel = "FILE.html", description = "Also write the results as one HTML page.")
        private @Nullable Path reportFile;

        /** The report shows whole entries of the book. The tables and the advice need only their outlines. */
        public boolean asksForReport() {
            return reportFile != null;
        }
    }

    public FileResults(Options options, List<Path> files, Settings settings, Terminal terminal) {
        this.options = options;

        this.terminal = terminal;
        this.results = new RunSummary(settings::instrument);
        this.advice = new Advice(settings, terminal);

        this.source = Words.files(files);
        if (options.reportFile != null) {
            Page.requireWritable(options.reportFile);
        }
    }

    @Override
    public void accept(Publication output) {
        results.accept(output);
        advice.onOutput(output);
    }

    public RunSummary results() {
        return results;
    }

    /** Returns the exit code: a run that could use no tick has failed. */
    public int show() {
        List<Calibration> calibrations = results.calibrations();
        if (options.json) {
            calibrations.forEach(calibration -> terminal.out().println(Json.write(calibration)));
        } else {
            ResultTables.printCalibrations(calibrations, terminal.out());
            ResultTables.printPrices("Last prices", results.prices(), terminal.out());
            ResultTables.printHedges("Last hedge signals", results.hedges(), terminal.out());
            PortfolioTables.print(results.instruments(), terminal.out());
        }
        terminal.out().flush();
        advice.sumUp(results);
        if (options.reportFile != null) {
            terminal.write(Report.of(source, results), options.reportFile);
        }
        return calibrations.stream().anyMatch(fit -> fit.ticksAccepted() > 0) ? ExitCode.OK : ExitCode.SOFTWARE;
    }
}
