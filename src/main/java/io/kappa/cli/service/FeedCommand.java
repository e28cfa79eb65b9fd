package io.kappa.cli.service;

import io.kappa.cli.feed.FileFlags;
import io.kappa.cli.feed.FixFlags;
import io.kappa.cli.feed.SocketFlags;
import io.kappa.cli.flags.Range;
import io.kappa.cli.flags.SettingsOptions;
import io.kappa.cli.flags.UnusedFlags;
import io.kappa.cli.flags.WindowOption;
import io.kappa.cli.results.Advice;
import io.kappa.cli.terminal.StopSignal;
import io.kappa.cli.terminal.Terminal;
import io.kappa.config.Key;
import io.kappa.config.Settings;
import io.kappa.connect.LiveSource;
import io.kappa.connect.Outlet;
import io.kappa.connect.Relay;
import io.kappa.connect.SourceRequest;
import io.kappa.connect.record.Recorder;
import io.kappa.streams.Cluster;
import io.kappa.streams.EmbeddedBroker;
import io.kappa.streams.KafkaOutlet;
import io.kappa.streams.PipelineRun;
import io.kappa.streams.TopicAdmin;
import io.kappa.streams.WorkerSettings;
import io.kappa.streams.topology.PipelineObserver;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "feed",
        description = {
            "Connects a live source to the pipeline, until it ends or until Ctrl-C.",
            "It reconnects by itself, and holds its input while Kafka is away."
        },
        footer = {
            "  kappa feed deribit --symbols BTC --serve",
            "  tail -f ticks.csv | kappa feed -",
            "  kappa feed wss://feed.example/ws --subscribe hello.json --fields time=/t,symbol=/S,price=/p",
            "  kappa feed kafka:vendor.trades --fields time=/t,symbol=/sym,bid=/bp,ask=/ap",
            "  kappa feed fix:session.cfg --symbols EUR/USD"
        })
public final class FeedCommand implements Callable<Integer> {
    private static final Range BUFFER = new Range(16, 100_000_000, "ticks and quotes");

    /** The dashboard needs no more than this of a broker that ends with the command. */
    private static final Duration SERVED_RETENTION = Duration.ofHours(1);

    @Parameters(
            paramLabel = "SOURCE",
            description =
                    "- for standard input, a file to follow, kafka:TOPIC, fix:SESSION.cfg, a ws:// or wss:// address,"
                            + " or a venue: coinbase, binance, alpaca, polygon or deribit.")
    private String sourceName;

    @Option(names = "--symbols", paramLabel = "LIST", split = ",", description = "What to subscribe to, or to keep.")
    private List<String> symbols = List.of();

    @Option(
            names = "--prices",
            paramLabel = "KIND",
            description = "What becomes the ticks of a source that has both: trades, or the mids of quotes.")
    private SourceRequest.@Nullable Prices prices;

    @Option(names = "--serve", description = "Run a broker, a worker and the dashboard in this process too.")
    private boolean serves;

    @Option(
            names = "--buffer",
            paramLabel = "N",
            description = "The most ticks and quotes that wait for Kafka. Default: 1000000.")
    private int bufferSize = 1_000_000;

    @Mixin
    private RecordOption recordOption;

    @Mixin
    private SocketFlags socket;

    @Mixin
    private FixFlags fix;

    @Mixin
    private FileFlags file;

    @Mixin
    private SettingsOptions settingsOptions;

    @Mixin
    private WindowOption window;

    @Mixin
    private PricingOptions pricingOptions;

    @Mixin
    ClusterOptions clusterOptions;

    @Mixin
    Dashboard.Options httpOptions;

    @Spec
    private CommandSpec command;

    @Mixin
    private Terminal terminal;

    @Override
    public Integer call() throws IOException {
        BUFFER.require("--buffer", bufferSize);
        if (!serves) {
            UnusedFlags.refuse(command, "without --serve, as the worker has its own settings", window, pricingOptions);
        }
        Settings given = settingsOptions.load();
        recordOption.refuseOverwrites(sourceName, given);
        try (StopSignal stop = new StopSignal();
                LiveSource source = open(new SourceRequest(
                        symbols.stream().map(String::strip).distinct().toList(), prices, given, terminal::note))) {
            Settings settings = settingsOptions.load(
                    Stream.concat(Stream.of(ServiceSettings.LIVE_DEFAULT), source.settings().stream())
                            .toList());
            if (serves) {
                serve(source, settings, stop);
            } else {
                sendToCluster(source, settings, stop);
            }
        }
        return ExitCode.OK;
    }

    private LiveSource open(SourceRequest request) {
        if (sourceName.startsWith("fix:")) {
            UnusedFlags.refuse(command, "with a FIX session", socket, file);
            return fix.open(sourceName.substring("fix:".length()), request);
        }
        if (SocketFlags.accepts(sourceName)) {
            UnusedFlags.refuse(command, "with a WebSocket", fix, file);
            return socket.open(sourceName, request);
        }
        UnusedFlags.refuse(command, "with a file or a pipe", fix, socket);
        return file.open(sourceName, request, !serves);
    }

    private void sendToCluster(LiveSource source, Settings settings, StopSignal stop) {
        try (Dashboard http = settings.isSet(Key.HTTP_PORT) ? Dashboard.probesOnly(settings, terminal) : null;
                Connection connection = Connection.forService(settings, terminal, stop);
                TopicAdmin topics = new TopicAdmin(connection.cluster())) {
            topics.ensure(ServiceSettings.topics(settings));
            terminal.note("Feeding " + connection.cluster() + " from " + source.name() + ".");
            if (!source.settings().isEmpty()) {
                terminal.note("The worker needs: kappa run"
                        + source.settings().stream()
                                .map(setting -> " --set " + setting)
                                .collect(Collectors.joining()));
            }
            relay(source, connection.cluster(), topics, settings, http, stop, () -> {});
        }
    }

    private void serve(LiveSource source, Settings settings, StopSignal stop) throws IOException {
        UnusedFlags.refuse(command, "with --serve, which runs a broker of its own", "--prefix");
        WorkerSettings live = ServiceSettings.liveWorker(settings);
        WorkerSettings worker = new WorkerSettings(
                live.topology(), ServiceSettings.embeddedTopics(settings, SERVED_RETENTION), live.threads(), null);
        Advice advice = new Advice(settings, terminal);
        try (Dashboard dashboard = new Dashboard(settings, terminal, PipelineObserver.NONE);
                EmbeddedBroker broker = EmbeddedBroker.start();
                Connection connection = Connection.forService(settings, terminal, stop)) {
            Cluster cluster = connection.embedded(broker, settings.get(Key.PREFIX));
            try (PipelineRun run = LocalRun.start(cluster, worker, advice::onLiveOutput, dashboard);
                    TopicAdmin topics = new TopicAdmin(cluster)) {
                terminal.note("Feeding from " + source.name()
                        + ". To add positions: kappa publish --contracts FILE --bootstrap " + cluster);
                relay(source, cluster, topics, settings, dashboard, stop, run::requireHealthy);
                terminal.note("The source has ended. The dashboard stays until Ctrl-C.");
                stop.serve(run::requireHealthy);
            }
        }
    }

    /** Returns when the source has ended. */
    private void relay(
            LiveSource source,
            Cluster cluster,
            TopicAdmin topics,
            Settings settings,
            @Nullable Dashboard http,
            StopSignal stop,
            Runnable check) {
        try (KafkaOutlet kafka = new KafkaOutlet(cluster, topics);
                Recorder recorder = recordOption.open(source, terminal);
                RateLine rate = new RateLine(terminal)) {
            Outlet outlet = recorder == null ? kafka.outlet() : recorder.tee(kafka.outlet());
            Relay relay = new Relay(source, outlet, bufferSize, settings::instrument, terminal::note);
            boolean isStopped = false;
            try (relay) {
                if (http != null) {
                    http.watch(relay);
                }
                while (!relay.hasEnded() && !isStopped) {
                    isStopped = stop.await(Duration.ofMillis(50));
                    relay.check();
                    check.run();
                    rate.update(relay.counts);
                }
                relay.check();
            } finally {
                terminal.note("Sent " + relay.counts + ".");
            }
            // Only now, so that input which Kafka did not take gives an exit code that says so.
            stop.expect();
            stop.check();
        }
    }
}
