package io.kappa.bench;

import io.kappa.cli.Kappa;
import io.kappa.streams.Cluster;
import io.kappa.streams.TopicAdmin;
import io.kappa.streams.TopicSettings;
import io.kappa.streams.codec.SingleObjectFraming;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/** {@code kappa broker}, in a process of its own. */
final class BrokerProcess implements AutoCloseable {
    static final TopicSettings TOPICS = new TopicSettings(6, Optional.empty(), Duration.ofDays(1));

    private final Process process;
    private final String bootstrap;

    BrokerProcess() throws IOException {
        process = Benchmarks.java(Kappa.class, "broker", "--port", "0").start();
        String ready = process.errorReader(StandardCharsets.UTF_8).readLine();
        bootstrap = ready.substring(ready.lastIndexOf(' ') + 1);
    }

    /** Creates kappa's topics under this prefix. */
    Cluster cluster(String prefix) {
        Cluster cluster = new Cluster(bootstrap, prefix, Map.of(), new SingleObjectFraming());
        try (TopicAdmin topics = new TopicAdmin(cluster)) {
            topics.ensure(TOPICS);
        }
        return cluster;
    }

    @Override
    public void close() {
        process.destroy();
        process.onExit().join();
    }
}
