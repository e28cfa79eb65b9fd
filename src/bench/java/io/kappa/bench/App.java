package io.kappa.bench;

import com.sun.management.ThreadMXBean;
import io.kappa.config.Settings;
import io.kappa.streams.BrokerInputLog;
import io.kappa.streams.Cluster;
import io.kappa.streams.Topic;
import io.kappa.streams.TopicAdmin;
import io.kappa.streams.WorkerSettings;
import io.kappa.streams.topology.InputTopics;
import io.kappa.streams.topology.KappaTopology;
import io.kappa.streams.topology.PartitionProgress;
import io.kappa.streams.topology.PipelineLimits;
import io.kappa.streams.topology.PipelineObserver;
import io.kappa.streams.topology.TickBundler;
import io.kappa.streams.topology.TopologySettings;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.io.FileUtils;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;

/** A running Streams application: kappa or a baseline, always with the client settings of {@code kappa run}. */
final class App implements AutoCloseable {
    private static final long CHECK_MILLIS = 25;

    /** Of the kappa that runs. A record that waits there has its offset committed, but is not done. */
    private static final Map<Integer, PartitionProgress> WORK = new ConcurrentHashMap<>();

    /** Of the kappa that runs, which closes it. */
    private static final Map<Cluster, BrokerInputLog> LOGS = new ConcurrentHashMap<>();

    private final Path stateFolder = Files.createTempDirectory("kappa-bench-");
    private final KafkaStreams streams;
    private final TopicAdmin group;

    /** The cluster's prefix names the application's group, whichever topics its topology reads. */
    App(Cluster identity, Topology topology, int threads) throws IOException, InterruptedException {
        WorkerSettings worker = new WorkerSettings(live(Settings.of()), BrokerProcess.TOPICS, threads, null);
        group = new TopicAdmin(identity);
        Map<String, Object> config = worker.streamsConfig(identity, stateFolder);
        // This is a part of kappa's processor that has to be given as a setting. There is no log while a baseline runs.
        LOGS.keySet().forEach(input -> TickBundler.install(config, input, WORK));
        streams = new KafkaStreams(topology, new StreamsConfig(config));
        streams.start();
        while (streams.state() != KafkaStreams.State.RUNNING) {
            pause();
        }
    }

    static Topology kappa(Cluster cluster, String... settings) {
        return KappaTopology.build(
                cluster,
                InputTopics.of(BrokerProcess.TOPICS.partitions()),
                LOGS.computeIfAbsent(cluster, unused -> new BrokerInputLog(cluster, BrokerProcess.TOPICS.partitions())),
                live(Settings.of(settings)),
                PipelineObserver.NONE,
                WORK);
    }

    static Cluster renamed(Cluster cluster, String prefix, Map<String, String> kafkaSettings) {
        return new Cluster(cluster.bootstrap(), prefix, kafkaSettings, cluster.framing());
    }

    private static TopologySettings live(Settings settings) {
        PipelineLimits limits = new PipelineLimits(
                50_000,
                50_000,
                1 << 20,
                PipelineLimits.LIVE_PRICES_PER_BATCH,
                Duration.ofDays(30),
                PipelineLimits.USUAL_WORK_PER_COMMIT);
        return new TopologySettings(settings::instrument, limits, true);
    }

    /** Waits until the ticks topic is done, and gives the records a second from the first commit seen to the last. */
    double drain(Cluster input) throws InterruptedException {
        Map<TopicPartition, Long> ends;
        try (TopicAdmin topics = new TopicAdmin(input)) {
            ends = topics.endOffsets(List.of(Topic.TICKS));
        }
        long before = group.unprocessed(ends);
        long first = before;
        while (first == before && first > 0) {
            pause();
            first = group.unprocessed(ends);
        }
        long startNanos = System.nanoTime();
        while (group.unprocessed(ends) > 0 || WORK.values().stream().anyMatch(work -> work.backlog() > 0)) {
            pause();
        }
        return first * 1e9 / (System.nanoTime() - startNanos);
    }

    /** By the stream threads, since they started. */
    long bytesAllocated() {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        return Arrays.stream(threads.getThreadInfo(threads.getAllThreadIds()))
                .filter(thread -> thread != null && thread.getThreadName().matches(".*-StreamThread-\\d+"))
                .mapToLong(thread -> threads.getThreadAllocatedBytes(thread.getThreadId()))
                .sum();
    }

    double bytesToChangelogs() {
        return streams.metrics().values().stream()
                .filter(metric -> metric.metricName().name().equals("byte-total")
                        && metric.metricName().tags().getOrDefault("topic", "").endsWith("-changelog"))
                .mapToDouble(metric -> (Double) metric.metricValue())
                .sum();
    }

    private void pause() throws InterruptedException {
        if (!streams.state().isRunningOrRebalancing()) {
            throw new IllegalStateException("the application has stopped");
        }
        Thread.sleep(CHECK_MILLIS);
    }

    @Override
    public void close() {
        streams.close(CloseOptions.groupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
        group.close();
        LOGS.values().forEach(BrokerInputLog::close);
        LOGS.clear();
        FileUtils.deleteQuietly(stateFolder.toFile());
    }
}
