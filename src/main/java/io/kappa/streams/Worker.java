package io.kappa.streams;

import io.kappa.KappaException;
import io.kappa.streams.topology.KappaTopology;
import io.kappa.streams.topology.PipelineObserver;
import java.io.IOException;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.CloseOptions.GroupMembershipOperation;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.StreamsException;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.jspecify.annotations.Nullable;

/** One process's share of the pipeline: the topology, running in Kafka Streams. */
public final class Worker implements AutoCloseable {
    private static final Duration CLOSE_PATIENCE = Duration.ofSeconds(10);

    private final Cluster cluster;
    private final KafkaStreams streams;
    private final WorkFolder stateFolder;
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    private Worker(Cluster cluster, KafkaStreams streams, WorkFolder stateFolder, PipelineObserver observer) {
        this.cluster = cluster;
        this.streams = streams;
        this.stateFolder = stateFolder;
        ThreadRestarts restarts = new ThreadRestarts();
        streams.setUncaughtExceptionHandler(cause -> {
            if (restarts.allowRetry(cause, System.nanoTime())) {
                observer.onThreadReplaced(KafkaFailures.rootCause(cause));
                return StreamThreadExceptionResponse.REPLACE_THREAD;
            }
            failure.compareAndSet(null, cause);
            return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
        });
    }

    /** Creates any missing topics, and starts to process without waiting to be ready. */
    public static Worker start(Cluster cluster, Topics topics, WorkerSettings settings, PipelineObserver observer)
            throws IOException {
        int partitions = topics.ensure(settings.topics());
        cluster.codec().prepareOutputs();
        Topology topology =
                KappaTopology.build(cluster.prefix(), cluster.framing(), partitions, settings.topology(), observer);
        WorkFolder folder = WorkFolder.atOrTemporary(settings.stateFolder(), "kappa-state-");
        try {
            KafkaStreams streams = KafkaFailures.explaining(
                    cluster,
                    () -> create(topology, new StreamsConfig(settings.streamsConfig(cluster, folder.path())), folder));
            Worker worker = new Worker(cluster, streams, folder, observer);
            streams.start();
            return worker;
        } catch (RuntimeException e) {
            folder.close();
            throw e;
        }
    }

    private static KafkaStreams create(Topology topology, StreamsConfig config, WorkFolder folder) {
        try {
            return new KafkaStreams(topology, config);
        } catch (StreamsException e) {
            if (String.valueOf(e.getMessage()).contains("state directory")) {
                throw new KappaException(
                        folder.path() + " is in use by another worker, or cannot be written. Give each worker a"
                                + " --state-dir of its own.",
                        e);
            }
            throw e;
        }
    }

    /** Whether the worker is processing, or on its way to. */
    public boolean isHealthy() {
        return failure.get() == null && streams.state().isRunningOrRebalancing();
    }

    /** Whether the worker has its partitions and their state. */
    public boolean isReady() {
        return streams.state() == KafkaStreams.State.RUNNING;
    }

    /** Throws what stopped the worker, if anything has. */
    public void requireHealthy() {
        Throwable cause = failure.get();
        if (cause != null) {
            throw KafkaFailures.explain(cluster, cause);
        }
        if (!isHealthy()) {
            throw new KappaException("Kafka Streams has stopped. Run with KAPPA_LOG=warn to see why.");
        }
    }

    /** The input records that this worker's partitions hold and that it has not fetched yet. */
    public double consumerLag() {
        // Each lag is also listed under its topic's name with underscores for dots.
        Set<String> inputs = Topic.INPUTS.stream().map(cluster::topic).collect(Collectors.toSet());
        return streams.metrics().values().stream()
                .filter(metric -> metric.metricName().name().equals("records-lag"))
                .filter(metric -> inputs.contains(metric.metricName().tags().get("topic")))
                .mapToDouble(metric -> metric.metricValue() instanceof Double lag && !lag.isNaN() ? lag : 0)
                .sum();
    }

    /** Commits, and leaves the group so that the other workers take over at once. */
    @Override
    public void close() {
        try (stateFolder) {
            streams.close(CloseOptions.timeout(CLOSE_PATIENCE)
                    .withGroupMembershipOperation(GroupMembershipOperation.LEAVE_GROUP));
        }
    }
}
