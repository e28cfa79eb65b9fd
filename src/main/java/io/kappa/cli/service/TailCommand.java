package io.kappa.cli.service;

import io.kappa.cli.flags.ConfigOptions;
import io.kappa.cli.terminal.StopSignal;
import io.kappa.cli.terminal.Terminal;
import io.kappa.config.Key;
import io.kappa.config.Settings;
import io.kappa.streams.Cluster;
import io.kappa.streams.Topic;
import io.kappa.streams.TopicAdmin;
import io.kappa.streams.TopicReader;
import io.kappa.streams.codec.BadRecordException;
import io.kappa.streams.codec.RecordCodec;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "tail",
        description = "Prints a topic's committed records as JSON Lines.",
        footer = {"  kappa tail prices", "  kappa tail rejects --from-beginning --until-idle 2"})
public final class TailCommand implements Runnable {
    private static final String TOPICS =
            "ticks, contracts, variances, calibrations, prices, hedges, rejects, forecasts, book, surfaces, portfolios, orders or schemas.";

    @Parameters(paramLabel = "TOPIC", description = TOPICS)
    private String topicName;

    @Option(names = "--from-beginning", description = "Start at the oldest record, and not at the end.")
    private boolean isFromBeginning;

    @Option(names = "--until-idle", paramLabel = "SECONDS", description = "Stop when no record has come for this long.")
    private @Nullable Duration idleLimit;

    @Mixin
    private ConfigOptions configOptions;

    @Mixin
    ClusterOptions clusterOptions;

    @Mixin
    private Terminal terminal;

    @Override
    public void run() {
        Settings settings = configOptions.load();
        Topic topic = topic(settings.get(Key.PREFIX));
        try (StopSignal stop = new StopSignal();
                Connection connection = Connection.forCommand(settings, terminal, stop);
                TopicAdmin topics = new TopicAdmin(connection.cluster())) {
            Cluster cluster = connection.cluster();
            topics.require(topic);
            try (TopicReader reader = new TopicReader(cluster, topics, List.of(topic))) {
                stop.expect();
                reader.startBeforeEnd(isFromBeginning ? Long.MAX_VALUE : 0, false);
                follow(reader, cluster, stop);
            }
        }
    }

    private Topic topic(String prefix) {
        return Arrays.stream(Topic.values())
                .filter(topic -> topicName.equalsIgnoreCase(topic.toString()) || topicName.equals(topic.under(prefix)))
                .findFirst()
                .orElseThrow(() -> terminal.wrongUsage("There is no topic '" + topicName + "'. Choose " + TOPICS));
    }

    private void follow(TopicReader reader, Cluster cluster, StopSignal stop) {
        RecordCodec codec = cluster.codec();
        long heardNanos = System.nanoTime();
        // checkError also flushes. It turns true when the reader of a pipe has gone.
        while (!terminal.out().checkError()) {
            stop.check();
            if (reader.poll((topic, place, value) -> print(codec, topic, place, value)) > 0) {
                heardNanos = System.nanoTime();
            } else if (idleLimit != null
                    && System.nanoTime() - heardNanos >= idleLimit.toNanos()
                    && reader.hasReached(reader.committedEnd())) {
                return;
            }
        }
    }

    private void print(RecordCodec codec, Topic topic, TopicReader.Place place, byte[] value) {
        try {
            terminal.out().println(codec.toJson(topic, value));
        } catch (BadRecordException e) {
            terminal.note(topic + ", partition " + place.partition() + ", offset " + place.offset() + ": "
                    + e.toReject().detail());
        }
    }
}
