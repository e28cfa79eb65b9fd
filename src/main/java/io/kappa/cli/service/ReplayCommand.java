package io.kappa.cli.service;

import io.kappa.cli.flags.Overwrites;
import io.kappa.cli.flags.SettingsOptions;
import io.kappa.cli.flags.TickFileOptions;
import io.kappa.cli.flags.UnusedFlags;
import io.kappa.cli.flags.WindowOption;
import io.kappa.cli.results.FileResults;
import io.kappa.cli.terminal.StopSignal;
import io.kappa.cli.terminal.Terminal;
import io.kappa.config.Key;
import io.kappa.config.Settings;
import io.kappa.pipeline.Calibration;
import io.kappa.pipeline.HedgeSignal;
import io.kappa.pipeline.OptionPrice;
import io.kappa.pipeline.Orders;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.Reject;
import io.kappa.streams.topology.PipelineObserver;
import io.kappa.text.Numbers;
import io.kappa.web.summary.RunSummary;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "replay",
        description = {
            "Prices and hedges contracts over recorded ticks and quotes, through the whole pipeline.",
            "It starts a broker of its own. With --bootstrap it uses that cluster, in new topics under PREFIX-replay-."
        },
        footer = {
            "  kappa replay ticks.csv --contracts contracts.csv --out out",
            "  kappa replay ticks.csv --contracts contracts.csv --direct --report replay.html",
            "  kappa replay ticks.csv --quotes chain/ --direct --report replay.html",
            "  kappa replay ticks.csv --quotes chain/ --contracts book.csv --fills fills.csv --preset desk",
            "  kappa replay ticks.csv --speed 60 --serve"
        })
public final class ReplayCommand implements Callable<Integer> {
    @Parameters(
            paramLabel = "FILE",
            description =
                    "Tick files, archives or folders; - is standard input. A chain that has the underlying's price needs none.")
    private List<Path> files = List.of();

    @Mixin
    private RecordingOptions recordingOptions;

    @Option(names = "--out", paramLabel = "DIR", description = "Write each output topic to a file in DIR.")
    private @Nullable Path outFolder;

    @Option(names = "--out-format", paramLabel = "FORMAT", description = "Of those files: jsonl (default) or csv.")
    private OutputFiles.Format outFormat = OutputFiles.Format.JSONL;

    @Option(names = "--direct", description = "Run the same stages without Kafka.")
    private boolean isDirect;

    @Option(names = "--serve", description = "Show the replay on the dashboard, until Ctrl-C.")
    private boolean serves;

    @Option(names = "--delete-topics", description = "With --bootstrap, delete the replay's topics at the end.")
    private boolean deletesTopics;

    @Mixin
    private FileResults.Options resultOptions;

    @Mixin
    private PaceOptions pace;

    @Mixin
    private SettingsOptions settingsOptions;

    @Mixin
    WindowOption window;

    @Mixin
    PricingOptions pricingOptions;

    @Mixin
    private TickFileOptions fileOptions;

    @Mixin
    private ClusterOptions clusterOptions;

    @Mixin
    private Dashboard.Options httpOptions;

    @Spec
    private CommandSpec command;

    @Mixin
    private Terminal terminal;

    @Override
    public Integer call() throws IOException {
        Settings settings = settingsOptions.load();
        checkFlags(settings);
        Overwrites.refuse(
                command, settings.files(), outFolder == null ? List.of() : OutputFiles.paths(outFolder, outFormat));
        FileResults results =
                new FileResults(resultOptions, files.isEmpty() ? recordingOptions.quotes() : files, settings, terminal);
        try (Recording recording =
                        new Recording(recordingOptions.sources(files, command), fileOptions, settings, terminal);
                StopSignal stop = new StopSignal();
                Dashboard dashboard = serves ? new Dashboard(settings, terminal, PipelineObserver.NONE) : null) {
            recording.noteContractsWithoutTicks();
            try (OutputFiles outputFiles = outFolder == null ? null : new OutputFiles(outFolder, outFormat)) {
                Consumer<Publication> outputs = outputFiles == null ? results : results.andThen(outputFiles);
                replay(new Replay(recording, pace, settings, terminal, stop, outputs, dashboard), settings);
            }
            int exitCode = results.show();
            noteCounts(recording, results.results());
            if (dashboard != null) {
                dashboard.markReady();
                terminal.note("The replay has ended. The dashboard stays until Ctrl-C.");
                stop.serve(() -> {});
            }
            return exitCode;
        }
    }

    private void checkFlags(Settings settings) {
        if (files.isEmpty() && recordingOptions.quotes().isEmpty()) {
            throw terminal.wrongUsage("There is nothing to replay. Give tick files, or a chain with --quotes.");
        }
        pace.check();
        if (isDirect) {
            UnusedFlags.refuse(command, "with --direct, which uses no broker", clusterOptions, "--delete-topics");
        } else if (!settings.isSetByFlag(Key.BOOTSTRAP)) {
            UnusedFlags.refuse(command, "without --bootstrap", "--delete-topics");
        }
        if (outFolder == null) {
            UnusedFlags.refuse(command, "without --out", "--out-format");
        }
        if (!serves) {
            UnusedFlags.refuse(command, "without --serve", httpOptions);
        }
    }

    private void replay(Replay replay, Settings settings) throws IOException {
        if (isDirect) {
            replay.directly(outFolder != null || serves || resultOptions.asksForReport());
        } else if (settings.isSetByFlag(Key.BOOTSTRAP)) {
            replay.onCluster(deletesTopics);
        } else {
            replay.onEmbeddedBroker();
        }
    }

    private void noteCounts(Recording recording, RunSummary results) {
        long signals = results.count(HedgeSignal.class);
        long orders = results.instruments().stream()
                .mapToLong(instrument -> instrument.holdings().ordersWithLegs())
                .sum();
        boolean hedgesBook = results.count(Orders.class) > 0;
        terminal.note(Numbers.count(recording.tickCount(), "tick") + " gave "
                + Numbers.count(results.count(Calibration.class), "calibration") + ", "
                + Numbers.count(results.count(OptionPrice.class), "price")
                + (hedgesBook && signals == 0 ? "" : ", " + Numbers.count(signals, "hedge signal"))
                + (hedgesBook ? ", " + Numbers.count(orders, "order") : "") + " and "
                + Numbers.count(results.count(Reject.class), "reject")
                + (outFolder == null ? "." : ", written to " + outFolder + "."));
    }
}
