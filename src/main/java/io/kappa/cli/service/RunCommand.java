package io.kappa.cli.service;

import io.kappa.cli.flags.SettingsOptions;
import io.kappa.cli.flags.UnusedFlags;
import io.kappa.cli.flags.WindowOption;
import io.kappa.cli.results.Advice;
import io.kappa.cli.terminal.StopSignal;
import io.kappa.cli.terminal.Terminal;
import io.kappa.config.Key;
import io.kappa.config.Settings;
import io.kappa.pipeline.Publication;
import io.kappa.streams.Cluster;
import io.kappa.streams.OutputFollower;
import io.kappa.streams.TopicAdmin;
import io.kappa.streams.Worker;
import io.kappa.streams.topology.PipelineObserver;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "run",
        description = {
            "Runs the live service, until Ctrl-C or SIGTERM.",
            "It creates the topics that are missing. Workers with the same prefix share the partitions."
        },
        footer = {
            "  kappa run --bootstrap localhost:9092 --http-port 8080",
            "  kappa run --config desk.properties --registry http://localhost:8081"
        })
public final class RunCommand implements Callable<Integer> {
    /** How many records of each partition the dashboard reads back at the start. */
    private static final long DASHBOARD_HISTORY = 50_000;

    @Option(
            names = "--state-dir",
            paramLabel = "DIR",
            description = "This worker's own folder. Default: a temporary one; the state is kept in Kafka.")
    @Nullable
    String stateFolder;

    @Option(
            names = "--output-format",
            paramLabel = "FORMAT",
            description = "The values of the output topics: avro (default) or json.")
    @Nullable
    String outputFormat;

    @Mixin
    private SettingsOptions settingsOptions;

    @Mixin
    WindowOption window;

    @Mixin
    PricingOptions pricingOptions;

    @Mixin
    ClusterOptions clusterOptions;

    @Mixin
    private Dashboard.Options httpOptions;

    @Spec
    private CommandSpec command;

    @Mixin
    private Terminal terminal;

    private boolean hasBeenReady;
    private boolean isStalled;

    @Override
    public Integer call() throws IOException {
        Settings settings = settingsOptions.load(List.of(ServiceSettings.LIVE_DEFAULT));
        if (!settings.isSet(Key.HTTP_PORT)) {
            UnusedFlags.refuse(command, "without --http-port", httpOptions);
        }
        PipelineObserver adviser = adviser(new Advice(settings, terminal));
        try (StopSignal stop = new StopSignal();
                Dashboard dashboard =
                        settings.isSet(Key.HTTP_PORT) ? new Dashboard(settings, terminal, adviser) : null;
                Connection connection = Connection.forService(settings, terminal, stop);
                TopicAdmin topics = new TopicAdmin(connection.cluster())) {
            stop.expect();

            Cluster cluster = connection.cluster();
            PipelineObserver observer = dashboard == null ? adviser : dashboard.meters();
            try (Worker worker = Worker.start(cluster, topics, ServiceSettings.liveWorker(settings), observer);
                    OutputFollower follower = dashboard == null
                            ? null
                            : OutputFollower.start(cluster, topics, DASHBOARD_HISTORY, dashboard)) {
                if (dashboard != null && follower != null) {
                    dashboard.watch(worker, () -> follower.isConnected() && connection.isRegistryUp());
                }
                stop.serve(() -> watch(worker, cluster));
            }
        }
        return ExitCode.OK;
    }

    private void watch(Worker worker, Cluster cluster) {
        worker.requireHealthy();
        Optional<Duration> stall = worker.stall();
        if (stall.isPresent() != isStalled) {
            isStalled = stall.isPresent();
            terminal.note(stall.map(
                            time -> "Stalled: some of this worker's input has waited for " + time.toSeconds()
                                    + " s. Check the cluster, any registry, the other workers, open transactions on the input topics, the machine's load and kafka.transaction.timeout.ms. KAPPA_LOG=warn shows more.")
                    .orElse("Committing again."));
        }
        if (!hasBeenReady && worker.isReady()) {
            hasBeenReady = true;
            terminal.note("Running on " + cluster + ", with the topics " + cluster.prefix() + ".*");
        }
    }

    private PipelineObserver adviser(Advice advice) {
        return new PipelineObserver() {
            private final AtomicBoolean saidSkipping = new AtomicBoolean();

            @Override
            public void onSeenBefore() {
                if (!saidSkipping.get() && saidSkipping.compareAndSet(false, true)) {
                    terminal.note(
                            "Skipping input that the state has already seen: the group's offsets were lost or moved back. To work through it again, use another --prefix.");
                }
            }

            @Override
            public void onOutput(Publication output) {
                advice.onLiveOutput(output);
            }

            @Override
            public void onNotice(String notice) {
                terminal.note(notice);
            }

            @Override
            public void onThreadReplaced(String cause) {
                terminal.note("Carrying on from the last commit, after this: " + cause + ".");
            }
        };
    }
}
