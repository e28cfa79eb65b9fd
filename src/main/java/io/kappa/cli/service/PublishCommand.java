package io.kappa.cli.service;

import io.kappa.calendar.Micros;
import io.kappa.cli.flags.SettingsOptions;
import io.kappa.cli.flags.TickFileOptions;
import io.kappa.cli.flags.UnusedFlags;
import io.kappa.cli.terminal.StopSignal;
import io.kappa.cli.terminal.Terminal;
import io.kappa.config.Settings;
import io.kappa.streams.Cluster;
import io.kappa.streams.KafkaFeed;
import io.kappa.streams.PipelineSurvey;
import io.kappa.streams.TopicAdmin;
import io.kappa.text.Numbers;
import io.kappa.tickfile.source.InputFiles;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.ToIntFunction;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "publish",
        description = "Sends tick files and contracts to a running cluster. The contracts go first.",
        footer = {
            "  kappa publish ticks.csv --contracts contracts.csv",
            "  kappa publish ticks.csv --speed 60 --bootstrap kafka:9092",
            "  kappa publish --history last-month/",
            "  kappa publish --contracts amended.csv",
            "  kappa publish --fills today.csv"
        })
public final class PublishCommand implements Runnable {
    private static final Duration PIPE_PATIENCE = Duration.ofSeconds(2);

    @Parameters(paramLabel = "FILE", description = "Tick files, archives or folders; - is standard input.")
    private List<Path> files = List.of();

    @Mixin
    private RecordingOptions recordingOptions;

    @Option(
            names = "--history",
            description =
                    "Only warm the symbols up, even while they tick live: no price or signal comes of these ticks.")
    private boolean isHistory;

    @Spec
    private CommandSpec command;

    @Mixin
    private PaceOptions pace;

    @Mixin
    private SettingsOptions settingsOptions;

    @Mixin
    private TickFileOptions fileOptions;

    @Mixin
    ClusterOptions clusterOptions;

    @Mixin
    private Terminal terminal;

    @Override
    public void run() {
        if (files.isEmpty() && recordingOptions.isEmpty()) {
            throw terminal.wrongUsage(
                    "There is nothing to publish. Give tick files, --contracts, --actions, --quotes or --fills.");
        }
        pace.check();
        if (isHistory && files.isEmpty()) {
            throw terminal.wrongUsage("--history needs tick files.");
        }
        if (isHistory) {
            UnusedFlags.refuse(command, "with --history", pace, "--quotes");
        }
        Settings settings = settingsOptions.load();
        try (Recording recording = read(settings);
                StopSignal stop = new StopSignal();
                Connection connection = Connection.forCommand(settings, terminal, stop);
                TopicAdmin topics = new TopicAdmin(connection.cluster())) {
            Cluster cluster = connection.cluster();
            topics.ensure(ServiceSettings.topics(settings));
            PipelineSurvey survey = new PipelineSurvey(cluster, topics);
            boolean batchesQuotes = recording.hasQuotes() && pace.allowsBatches() && survey.workersReadQuoteBatches();
            try (KafkaFeed feed = new KafkaFeed(cluster, batchesQuotes)) {
                if (isHistory) {
                    new HistoryLoad(recording, feed, survey, settings, terminal).send(stop::check);
                } else {
                    sendLive(recording, feed, survey, settings, stop);
                }
                feed.flush();
            }
            terminal.note("Sent " + Numbers.count(recording.tickCount(), "tick") + (isHistory ? " of history" : "")
                    + recording.others() + " to " + cluster + ".");
        }
    }

    /** On a pipe that never closes, this would wait for ever in silence. */
    private Recording read(Settings settings) {
        CompletableFuture<Boolean> isSlow = new CompletableFuture<>();
        files.stream().filter(InputFiles::isPipe).findFirst().ifPresent(pipe -> {
            CompletableFuture<?> unused = isSlow.completeOnTimeout(
                            true, PIPE_PATIENCE.toMillis(), TimeUnit.MILLISECONDS)
                    .thenRun(() -> terminal.note("publish sends nothing until the pipe closes. To send each row as it"
                            + " arrives, use: kappa feed " + pipe));
        });
        try {
            return new Recording(
                    recordingOptions.sources(files, command),
                    fileOptions,
                    settings,
                    terminal,
                    new RunningPipeline(settings, terminal));
        } finally {
            isSlow.cancel(false);
        }
    }

    private void sendLive(
            Recording recording, KafkaFeed feed, PipelineSurvey survey, Settings settings, StopSignal stop) {
        Map<String, Set<String>> earlier = survey.contractIds();
        recording.keepHeld(
                (symbol, id) -> earlier.getOrDefault(symbol, Set.of()).contains(id));
        Map<String, Instant> reached = survey.timesReached();
        recording.noteLateTicks(reached);
        recording.noteOtherSpellings(reached.keySet());
        ToIntFunction<String> batchSize = pace.batchSize(symbol -> recording.contractsOn(symbol)
                + earlier.getOrDefault(symbol, Set.of()).size());
        recording
                .play(feed, batchSize, pace.pacer(stop), stop::check)
                .pauseOrClose(settings::instrument, Micros.of(Instant.now()));
    }
}
