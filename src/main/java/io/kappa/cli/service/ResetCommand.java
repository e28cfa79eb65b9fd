package io.kappa.cli.service;

import io.kappa.calendar.Micros;
import io.kappa.cli.flags.ConfigOptions;
import io.kappa.cli.flags.Quantities;
import io.kappa.cli.flags.TickFileOptions;
import io.kappa.cli.terminal.StopSignal;
import io.kappa.cli.terminal.Terminal;
import io.kappa.config.Settings;
import io.kappa.pipeline.Reset;
import io.kappa.pipeline.fields.Checks;
import io.kappa.streams.Cluster;
import io.kappa.streams.KafkaFeed;
import io.kappa.streams.PipelineSurvey;
import io.kappa.streams.Topic;
import io.kappa.streams.TopicAdmin;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "reset",
        description = {
            "Takes one symbol's time back after a wrong clock. It keeps its contracts, hedges and fit.",
            "Contracts that the wrong clock expired must be sent again."
        },
        footer = {"  kappa reset SPX", "  kappa reset SPX --to 2026-03-02T14:30:00Z"})
public final class ResetCommand implements Runnable {
    @Parameters(
            paramLabel = "SYMBOL",
            converter = TickFileOptions.Symbol.class,
            description = "The symbol, as its feed writes it.")
    private String symbol;

    @Option(
            names = "--to",
            paramLabel = "TIME",
            converter = Time.class,
            description = "A time with an offset. Default: now.")
    private @Nullable Instant to;

    @Mixin
    private ConfigOptions configOptions;

    @Mixin
    ClusterOptions clusterOptions;

    @Mixin
    private Terminal terminal;

    static final class Time implements ITypeConverter<Instant> {
        @Override
        public Instant convert(String text) {
            try {
                Instant time =
                        OffsetDateTime.parse(text.strip().replace(' ', 'T')).toInstant();
                Checks.requireTime("--to", time);
                return time;
            } catch (DateTimeException | IllegalArgumentException e) {
                throw Quantities.mistake(text, "a time with an offset, such as 2026-03-02T14:30:00Z");
            }
        }
    }

    @Override
    public void run() {
        Settings settings = configOptions.load();
        Instant time = Objects.requireNonNullElseGet(to, Instant::now).truncatedTo(ChronoUnit.MILLIS);
        try (StopSignal stop = new StopSignal();
                Connection connection = Connection.forCommand(settings, terminal, stop);
                TopicAdmin topics = new TopicAdmin(connection.cluster())) {
            Cluster cluster = connection.cluster();
            topics.require(Topic.TICKS);
            Instant reached = new PipelineSurvey(cluster, topics).timesReached().get(symbol);
            try (KafkaFeed feed = new KafkaFeed(cluster)) {
                feed.send(symbol, new Reset(Micros.of(time)));
                feed.flush();
            }
            terminal.note("Sent a reset of " + symbol + " to " + time + ". "
                    + (reached == null
                            ? "No recent calibration has that symbol, so check its spelling."
                            : "Its last calibration had ticks up to " + reached + "."));
        }
    }
}
