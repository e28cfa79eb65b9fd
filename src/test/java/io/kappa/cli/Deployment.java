package io.kappa.cli;

import static io.kappa.testing.KappaProcess.patiently;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.kappa.cli.service.ServiceSettings;
import io.kappa.config.Key;
import io.kappa.config.Settings;
import io.kappa.pipeline.Publication;
import io.kappa.streams.Cluster;
import io.kappa.streams.KafkaFeed;
import io.kappa.streams.Topic;
import io.kappa.streams.TopicAdmin;
import io.kappa.streams.TopicReader;
import io.kappa.streams.TopicSettings;
import io.kappa.streams.Worker;
import io.kappa.streams.codec.RecordCodec;
import io.kappa.streams.codec.SingleObjectFraming;
import io.kappa.streams.topology.PipelineObserver;
import io.kappa.testing.KappaProcess;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.TopicPartition;

/** One prefix on a real cluster, as a desk would see it. Its workers run in this JVM, or as processes. */
final class Deployment implements AutoCloseable {
    /** An idle consumer otherwise sits out half a second whenever a worker starts, restores or stops. */
    static final String SHORT_FETCHES = "kafka.fetch.max.wait.ms=50";

    final Cluster cluster;
    final TopicAdmin topics;
    final Admin admin;
    final KafkaFeed feed;
    final AtomicInteger recordsSkipped = new AtomicInteger();

    final List<String> notices = new CopyOnWriteArrayList<>();

    /** Runs in the stream thread of a worker in this JVM, after each output. */
    volatile Consumer<Publication> afterOutput = output -> {};

    private final List<KappaProcess> processes = new ArrayList<>();
    private Worker worker;

    Deployment(String bootstrap, String prefix) {
        cluster = new Cluster(bootstrap, prefix, Settings.of(SHORT_FETCHES).kafka(), new SingleObjectFraming());
        topics = new TopicAdmin(cluster);
        admin = Admin.create(Map.of("bootstrap.servers", bootstrap));
        feed = new KafkaFeed(cluster);
    }

    /** Creates the topics that are missing, with a week's retention. */
    void createTopics(int partitions) {
        topics.ensure(new TopicSettings(partitions, Optional.empty(), Duration.ofDays(7)));
    }

    /** Starts a worker in this JVM, with these {@code KEY=VALUE} settings. */
    void startWorker(String... keysAndValues) throws IOException {
        Settings settings = Settings.of(ArrayUtils.addFirst(keysAndValues, SHORT_FETCHES));
        Cluster configured = new Cluster(
                cluster.bootstrap(),
                cluster.prefix(),
                settings.kafka(),
                cluster.framing(),
                settings.get(Key.OUTPUT_FORMAT));
        worker = Worker.start(configured, topics, ServiceSettings.liveWorker(settings), new PipelineObserver() {
            @Override
            public void onSeenBefore() {
                recordsSkipped.incrementAndGet();
            }

            @Override
            public void onOutput(Publication output) {
                afterOutput.accept(output);
            }

            @Override
            public void onNotice(String notice) {
                notices.add(notice);
            }
        });
    }

    void stopWorker() {
        if (worker != null) {
            worker.close();
            worker = null;
        }
    }

    KappaProcess startProcess(Path scratch, Object... args) throws IOException {
        KappaProcess process = KappaProcess.start(scratch, onCluster(args));
        processes.add(process);
        return process;
    }

    CommandRun kappa(Object... args) {
        return DirectReplay.succeed(onCluster(args));
    }

    private Object[] onCluster(Object... args) {
        return Stream.concat(
                        Stream.of(args), Stream.of("--bootstrap", cluster.bootstrap(), "--prefix", cluster.prefix()))
                .toArray();
    }

    /** Waits until the results of all that has been sent are committed. */
    void awaitProcessed() {
        feed.flush();
        // A record that is passed on to another partition makes its topic longer.
        Map<TopicPartition, Long> ends;
        do {
            Map<TopicPartition, Long> now = topics.endOffsets(Topic.INPUTS);
            patiently().until(() -> topics.unprocessed(now) == 0 && (worker == null || !worker.hasBacklog()));
            ends = now;
        } while (!ends.equals(topics.endOffsets(Topic.INPUTS)));
    }

    long ticksProcessed() {
        Map<TopicPartition, Long> ends = topics.endOffsets(List.of(Topic.TICKS));
        return ends.values().stream().mapToLong(Long::longValue).sum() - topics.unprocessed(ends);
    }

    /** Deletes the workers' group, as Kafka does after seven idle days. They must have stopped. */
    void loseOffsets() {
        patiently()
                .ignoreExceptions()
                .untilAsserted(() -> admin.deleteConsumerGroups(List.of(cluster.applicationId()))
                        .all()
                        .get());
    }

    void read(Topic topic, TopicReader.Listener listener) {
        Map<TopicPartition, Long> ends = topics.endOffsets(List.of(topic));
        try (TopicReader reader = new TopicReader(cluster, topics, List.of(topic))) {
            patiently().pollInSameThread().pollInterval(Duration.ofMillis(1)).until(() -> {
                reader.poll(listener);
                return reader.hasReached(ends);
            });
        }
    }

    /** How many records are committed on the topic. */
    int count(Topic topic) {
        AtomicInteger records = new AtomicInteger();
        read(topic, (unused, place, value) -> records.incrementAndGet());
        return records.get();
    }

    /** All that is committed on the topic of this type. */
    <T extends Publication> List<T> read(Class<T> type) {
        Topic topic = Topic.OUTPUTS.stream()
                .filter(output -> output.type() == type)
                .findFirst()
                .orElseThrow();
        RecordCodec codec = cluster.codec();
        List<T> records = new ArrayList<>();
        read(topic, (unused, place, value) -> records.add(type.cast(codec.decodeOutput(topic, value))));
        return records;
    }

    @Override
    public void close() {
        stopWorker();
        processes.forEach(KappaProcess::close);
        feed.close();
        admin.close(Duration.ZERO);
        topics.close();
    }

    static String get(String url) throws IOException {
        try (InputStream body = URI.create(url).toURL().openStream()) {
            return new String(body.readAllBytes(), UTF_8);
        }
    }
}
