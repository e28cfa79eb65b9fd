package io.kappa.cli.service;

import io.kappa.cli.flags.SettingsOptions;
import io.kappa.cli.flags.TickFileOptions;
import io.kappa.cli.terminal.StopSignal;
import io.kappa.cli.terminal.Terminal;
import io.kappa.config.Settings;
import io.kappa.streams.Cluster;
import io.kappa.streams.ContractCensus;
import io.kappa.streams.KafkaFeed;
import io.kappa.streams.Topics;
import io.kappa.text.Numbers;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "publish",
        description = "Sends tick files and contracts to a running cluster. The contracts go first.",
        footer = {
            "  kappa publish ticks.csv --contracts contracts.csv",
            "  kappa publish ticks.csv --speed 60 --bootstrap kafka:9092",
            "  kappa publish --contracts amended.csv"
        })
public final class PublishCommand implements Runnable {
    @Parameters(paramLabel = "FILE", description = "Tick files, archives or folders; - is standard input.")
    private List<Path> files = List.of();

    @Option(names = "--contracts", paramLabel = "FILE", description = "Options to add, amend or withdraw, as CSV.")
    private @Nullable Path contractsFile;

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
        if (files.isEmpty() && contractsFile == null) {
            throw terminal.wrongUsage("There is nothing to publish. Give tick files, --contracts, or both.");
        }
        pace.check();
        Settings settings = settingsOptions.load();
        try (Recording recording = new Recording(files, contractsFile, fileOptions, settings, terminal);
                StopSignal stop = new StopSignal();
                Connection connection = Connection.forCommand(settings, terminal, stop);
                Topics topics = new Topics(connection.cluster())) {
            Cluster cluster = connection.cluster();
            topics.ensure(ServiceSettings.topics(settings));
            Map<String, Integer> earlier = files.isEmpty() ? Map.of() : ContractCensus.take(cluster, topics);
            ToIntFunction<String> batchSize =
                    pace.batchSize(symbol -> recording.contractsOn(symbol) + earlier.getOrDefault(symbol, 0));
            try (KafkaFeed feed = new KafkaFeed(cluster)) {
                recording.play(feed, batchSize, pace.pacer(stop), stop::check).pause();
                feed.flush();
            }
            terminal.note("Sent " + Numbers.count(recording.tickCount(), "tick") + " and "
                    + Numbers.count(recording.contractCount(), "contract") + " to " + cluster + ".");
        }
    }
}
