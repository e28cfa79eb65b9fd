package io.kappa.cli.service;

import io.kappa.config.Key;
import io.kappa.config.Settings;
import io.kappa.streams.TopicSettings;
import io.kappa.streams.WorkerSettings;
import io.kappa.streams.topology.PipelineLimits;
import io.kappa.streams.topology.TopologySettings;
import java.time.Duration;
import java.util.Optional;

/** From the user's settings to those of topics and workers. */
public final class ServiceSettings {
    /** A live worker's orders go to a real market, so no fill is assumed. */
    static final String LIVE_DEFAULT = "order-fills=reported";

    private ServiceSettings() {}

    static TopicSettings topics(Settings settings) {
        return new TopicSettings(
                settings.get(Key.PARTITIONS),
                settings.find(Key.REPLICATION).map(Integer::shortValue),
                settings.get(Key.RETENTION));
    }

    public static WorkerSettings liveWorker(Settings settings) {
        PipelineLimits limits = new PipelineLimits(
                settings.get(Key.MAX_SYMBOLS),
                settings.get(Key.MAX_CONTRACTS),
                settings.get(Key.MAX_RECORD_BYTES),
                PipelineLimits.LIVE_PRICES_PER_BATCH,
                settings.get(Key.IDLE_SYMBOL),
                PipelineLimits.USUAL_WORK_PER_COMMIT);
        return new WorkerSettings(
                new TopologySettings(settings::instrument, limits, true),
                topics(settings),
                settings.get(Key.THREADS),
                settings.find(Key.STATE_DIR).orElse(null));
    }

    /** A replay takes all that its files hold, and shares no state folder with a live worker. */
    static WorkerSettings replayWorker(Settings settings, TopicSettings topics) {
        TopologySettings topology = new TopologySettings(settings::instrument, PipelineLimits.NONE, false);
        return new WorkerSettings(topology, topics, settings.get(Key.THREADS), null);
    }

    /** One partition for each thread, since no other worker will come. */
    static TopicSettings embeddedTopics(Settings settings, Duration retention) {
        return new TopicSettings(settings.get(Key.THREADS), Optional.empty(), retention);
    }
}
