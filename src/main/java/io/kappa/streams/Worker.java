package io.kappa.streams;

import io.kappa.KappaException;
import io.kappa.streams.topology.InputTopics;
import io.kappa.streams.topology.KappaTopology;
import io.kappa.streams.topology.PartitionProgress;
import io.kappa.streams.topology.PipelineObserver;
import io.kappa.streams.topology.TickBundler;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import org.apache.commons.lang3.concurrent.BasicThreadFactory;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.CloseOptions.GroupMembershipOperation;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.StreamsException;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.jspecify.annotations.Nullable;

/**
 * One process's share of the pipeline: the topology, running in Kafka Streams. {@link #start} it, call
 * {@link #requireHealthy} now and then, and close it to hand its partitions to the other workers.
 */
public final class Worker implements AutoCloseable {
    private static final Duration CLOSE_PATIENCE = Duration.ofSeconds(10);

    /**
     * For this long after Kafka Streams changes its state, the watchdog still looks for transactions that a dead worker
     * left open.
     */
    private static final Duration UNSETTLED = Duration.ofSeconds(5);

    private static final long LEAST_STALL_LIMIT_MILLIS = 5_000;

    private final Cluster cluster;
    private final KafkaStreams streams;
    private final BrokerInputLog log;
    private final WorkFolder stateFolder;
    private final Map<Integer, PartitionProgress> work;
    private final StallWatch stalls;

    /** How long work may go uncommitted. */
    private final Duration stallLimit;

    private final ScheduledExecutorService watchdog =
            Executors.newSingleThreadScheduledExecutor(BasicThreadFactory.builder()
                    .namingPattern("kappa-watchdog")
                    .daemon(true)
                    .build());
    private volatile long stateChangedNanos;
    private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();

    private Worker(
            Cluster cluster,
            KafkaStreams streams,
            BrokerInputLog log,
            WorkFolder stateFolder,
            PipelineObserver observer,
            Map<Integer, PartitionProgress> work,
            Duration stallLimit) {
        this.work = work;
        this.stallLimit = stallLimit;
        this.stalls = new StallWatch(cluster, work);
        streams.setStateListener((now, before) -> stateChangedNanos = System.nanoTime());
        this.cluster = cluster;
        this.streams = streams;
        this.log = log;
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
    public static Worker start(Cluster cluster, TopicAdmin topics, WorkerSettings settings, PipelineObserver observer)
            throws IOException {
        topics.ensure(settings.topics());
        cluster.codec().prepareOutputs();
        try (KafkaFeed feed = new KafkaFeed(cluster)) {
            feed.publishSchemas();
        }
        Map<Integer, PartitionProgress> work = new ConcurrentHashMap<>();
        InputTopics inputs = topics.describeInputs();
        WorkFolder folder = WorkFolder.atOrTemporary(settings.stateFolder(), "kappa-state-");
        BrokerInputLog log = new BrokerInputLog(cluster, inputs.partitions());
        try {
            Topology topology = KappaTopology.build(cluster, inputs, log, settings.topology(), observer, work);
            Map<String, Object> config = settings.streamsConfig(cluster, folder.path());
            TickBundler.install(config, cluster, work);
            if (settings.topology().isLive()) {
                topics.tuning.apply(settings.topics(), config).forEach(observer::onNotice);
            }
            KafkaStreams streams =
                    KafkaFailures.explaining(cluster, () -> create(topology, new StreamsConfig(config), folder));
            long timeoutMillis = NumberUtils.toLong(String.valueOf(config.get(WorkerSettings.TRANSACTION_TIMEOUT))
                    .strip());
            long commitMillis = NumberUtils.toLong(String.valueOf(config.get(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG))
                    .strip());
            Worker worker = new Worker(
                    cluster,
                    streams,
                    log,
                    folder,
                    observer,
                    work,
                    Duration.ofMillis(Math.max(LEAST_STALL_LIMIT_MILLIS, timeoutMillis / 2) + commitMillis));
            streams.start();
            var unused =
                    worker.watchdog.scheduleWithFixedDelay(() -> worker.watch(topics.group), 1, 1, TimeUnit.SECONDS);
            return worker;
        } catch (RuntimeException e) {
            log.close();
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

    private void watch(WorkerGroup group) {
        try {
            stalls.check(group::committedOffsets);
            if (streams.state() != KafkaStreams.State.RUNNING
                    || System.nanoTime() - stateChangedNanos < UNSETTLED.toNanos()) {
                group.abortOrphanedTransactions();
            }
        } catch (KappaException e) {
            // The next check tries again. Until then a stall keeps growing, and transactions still time out.
        }
    }

    /** For how long work has gone uncommitted, once that is too long. */
    public Optional<Duration> stall() {
        return Optional.of(stalls.longestWait()).filter(wait -> wait.compareTo(stallLimit) > 0);
    }

    /**
     * Whether any records still wait for their results to be committed. Their offsets may have been committed already.
     */
    public boolean hasBacklog() {
        return work.values().stream().anyMatch(progress -> progress.backlog() > 0);
    }

    /** Whether the worker is processing, or on its way to. */
    public boolean isHealthy() {
        return failure.get() == null && streams.state().isRunningOrRebalancing();
    }

    /** Whether the worker has its partitions and their state, and commits its work. */
    public boolean isReady() {
        return streams.state() == KafkaStreams.State.RUNNING && stall().isEmpty();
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
        watchdog.shutdownNow();
        try (stateFolder;
                log) {
            streams.close(CloseOptions.timeout(CLOSE_PATIENCE)
                    .withGroupMembershipOperation(GroupMembershipOperation.LEAVE_GROUP));
        }
    }
}
