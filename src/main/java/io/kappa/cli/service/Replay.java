package io.kappa.cli.service;

import io.kappa.cli.terminal.StopSignal;
import io.kappa.cli.terminal.Terminal;
import io.kappa.config.Key;
import io.kappa.config.Settings;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.feed.EngineFactory;
import io.kappa.pipeline.feed.Feed;
import io.kappa.pipeline.feed.ParallelFeed;
import io.kappa.streams.Cluster;
import io.kappa.streams.EmbeddedBroker;
import io.kappa.streams.PipelineRun;
import io.kappa.streams.TopicAdmin;
import io.kappa.streams.TopicSettings;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The three ways to take a recording through the pipeline. Each returns when all its output has been handed over. */
record Replay(
        Recording recording,
        PaceOptions pace,
        Settings settings,
        Terminal terminal,
        StopSignal stop,
        Consumer<Publication> outputs,
        @Nullable Dashboard dashboard) {

    /** The embedded broker's data goes with it, so nothing need expire sooner. */
    private static final Duration EMBEDDED_RETENTION = Duration.ofDays(365);

    /** {@code readsWholeBook} is false if the outputs only sum the book up. */
    void directly(boolean readsWholeBook) {
        Consumer<Publication> all = outputs;
        if (dashboard != null) {
            dashboard.markReady();
            all = outputs.andThen(output -> dashboard.onOutput(output, Instant.now()))
                    .andThen(dashboard.meters()::onOutput);
        }
        EngineFactory engines = EngineFactory.of(settings::instrument);
        Feed feed = ParallelFeed.of(
                readsWholeBook ? engines : engines.outliningBook(), all, observation -> {}, pace.directThreads());
        play(feed, stop::check);
        feed.barrier();
    }

    void onEmbeddedBroker() throws IOException {
        try (EmbeddedBroker broker = EmbeddedBroker.start();
                Connection connection = Connection.forCommand(settings, terminal, stop)) {
            through(
                    connection.embedded(broker, settings.get(Key.PREFIX) + "-replay"),
                    ServiceSettings.embeddedTopics(settings, EMBEDDED_RETENTION));
        }
    }

    /** The prefix is always new, so history can mix neither with live topics nor with an earlier replay. */
    void onCluster(boolean deletesTopics) throws IOException {
        String prefix = settings.get(Key.PREFIX) + "-replay-"
                + UUID.randomUUID().toString().substring(0, 8);
        try (Connection connection = Connection.forCommand(settings, terminal, stop)) {
            Cluster cluster = connection.cluster(prefix);
            terminal.note("Replaying into the topics with the prefix " + prefix + ".");
            through(cluster, ServiceSettings.topics(settings));
            if (deletesTopics) {
                try (TopicAdmin topics = new TopicAdmin(cluster)) {
                    topics.deleteAll();
                }
            }
        }
    }

    private void through(Cluster cluster, TopicSettings topics) throws IOException {
        try (PipelineRun run =
                LocalRun.start(cluster, ServiceSettings.replayWorker(settings, topics), outputs, dashboard)) {
            play(run.feed(), () -> {
                stop.check();
                run.requireHealthy();
            });
            LocalRun.drain(run, terminal, stop);
        }
    }

    private void play(Feed feed, Runnable check) {
        recording
                .play(feed, pace.batchSize(recording::contractsOn), pace.pacer(stop), check)
                .end(settings::instrument);
    }
}
