package io.kappa.streams.topology;

import io.kappa.streams.Cluster;
import io.kappa.streams.Topic;
import io.kappa.streams.codec.RecordCodec;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.streams.errors.TaskCorruptedException;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/**
 * The one processor of the topology, of which each partition has its own. It decides when the partition's records are
 * worked on: never twice, and never more of them than one transaction can hold.
 *
 * <p>Kafka Streams hands over up to a thousand records, alone or in the {@link TickBundler}'s bundles, between two chances to commit. If they are slow to work on, that
 * takes longer than a transaction may last. So once a budget of time is spent, the rest wait in a backlog, which is
 * worked off with a commit after each budget. Those commits make Kafka Streams halve the number that it hands over, so
 * a backlog soon shrinks as fast as it grows.
 */
final class InstrumentProcessor extends ContextualProcessor<byte[], byte[], String, byte[]> {
    private static final Duration BUSY_CHECK = Duration.ofMillis(50);
    private static final Duration REPORT_INTERVAL = Duration.ofSeconds(1);
    private static final Duration IDLE_CHECK = Duration.ofSeconds(10);

    private final WorkerContext worker;
    private final TopologySettings settings;
    private final PipelineObserver observer;
    private final String contractsTopic;
    private final long budgetNanos;
    private @Nullable OpenPartition open;

    /**
     * The timer that works off the backlog and prices held ticks. Each run of a timer causes a commit, so this one is
     * scheduled only while there is work.
     */
    private @Nullable Cancellable busyCheck;

    private boolean hasBegun;
    private boolean hasWorkedSinceCheck;
    private long workStartNanos;

    /** The most records that have waited since a commit was last asked for. */
    private int mostWaiting;

    /** All that lives from {@link #init} to {@link #close}. */
    private record OpenPartition(
            InstrumentStores stores,
            InputMarks marks,
            InputOrder order,
            PartitionWork work,
            PartitionProgress progress,
            CommitHook commitHook) {}

    InstrumentProcessor(WorkerContext worker) {
        this.worker = worker;
        settings = worker.settings();
        observer = worker.observer();
        contractsTopic = worker.cluster().topic(Topic.CONTRACTS);
        budgetNanos = settings.limits().workPerCommit().toNanos();
    }

    /** Also called after an aborted transaction, when the heap is ahead of the stores and must be thrown away. */
    @Override
    public void init(ProcessorContext<String, byte[]> context) {
        super.init(context);
        open = openPartition(context.taskId().partition(), context.currentSystemTimeMs());
        mostWaiting = open.order().size();
        open.progress().setBacklog(mostWaiting);
        open.progress().setAssigned(true);
        busyCheck = null;
        hasBegun = false;
        hasWorkedSinceCheck = false;
        startBusyChecks();
        schedule(REPORT_INTERVAL, this::checkEachSecond);
        if (settings.isLive()) {
            schedule(IDLE_CHECK, this::retireIdle);
        }
    }

    private OpenPartition openPartition(int partition, long nowMillis) {
        Cluster cluster = worker.cluster();
        RecordCodec codec = cluster.codec();
        OutputPublisher publisher = new OutputPublisher(cluster, codec, observer, this::context);
        InstrumentStores stores = new InstrumentStores(context());
        PartitionInstruments instruments =
                new PartitionInstruments(stores, settings, worker.engines(), publisher::hold, nowMillis);
        InputMarks marks = new InputMarks(
                stores,
                worker.inputs(),
                topic -> new TopicPartition(cluster.topic(topic), partition),
                !stores.symbols().isEmpty(),
                nowMillis);
        InputOrder order = new InputOrder(partition, worker, marks, stores);
        PartitionWork work = new PartitionWork(
                partition,
                settings.isLive(),
                new RecordAdmission(codec, worker.inputs().partitions(), settings.limits()),
                publisher,
                instruments,
                new FailureContainment(stores, instruments, publisher, observer));
        CommitHook commitHook = new CommitHook(context(), () -> {
            // Without exactly-once, a crash can fall between these writes. The instruments go first, so that the marks
            // never claim work that was not stored.
            stores.flush();
            order.save();
            marks.save();
            stores.flush();
        });
        PartitionProgress progress = worker.work().computeIfAbsent(partition, unused -> new PartitionProgress());
        return new OpenPartition(stores, marks, order, work, progress, commitHook);
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
        List<InputRecord> bundle = TickBundler.recordsIn(record.headers());
        long nowMillis = context().currentSystemTimeMs();
        runAndSave(partition -> {
            for (InputRecord input : bundle == null ? List.of(asInput(record)) : bundle) {
                take(partition, input, nowMillis);
            }
        });
    }

    private InputRecord asInput(Record<byte[], byte[]> record) {
        RecordMetadata origin = context().recordMetadata().orElseThrow();
        return new InputRecord(
                origin.topic().equals(contractsTopic) ? Topic.CONTRACTS : Topic.TICKS,
                origin.offset(),
                record.timestamp(),
                InputHeaders.isMoved(record.headers()),
                record.key(),
                Objects.requireNonNullElse(record.value(), InputRecord.NO_BYTES));
    }

    private Cancellable schedule(Duration interval, ObjLongConsumer<OpenPartition> check) {
        return context()
                .schedule(
                        interval,
                        PunctuationType.WALL_CLOCK_TIME,
                        nowMillis -> runAndSave(partition -> check.accept(partition, nowMillis)));
    }

    /**
     * Nothing is saved after a failure. Kafka Streams empties its caches even as it closes a failed task, and without
     * exactly-once that would store the mark of a record whose work was never finished.
     */
    private void runAndSave(Consumer<OpenPartition> action) {
        OpenPartition partition = Objects.requireNonNull(open, "the processor is not open");
        try {
            if (!hasBegun) {
                begin(partition);
            }
            action.accept(partition);
            partition.work().saveAll(context().currentSystemTimeMs());
            mostWaiting = Math.max(mostWaiting, partition.order().size());
            if (mostWaiting > partition.progress().backlog()) {
                partition.progress().setBacklog(mostWaiting);
            }
            if (!partition.marks().isSaved()
                    || !partition.order().isSaved()
                    || !partition.stores().isFlushed()) {
                partition.commitHook().arm();
            }
        } catch (TimeoutException e) {
            partition.commitHook().close();
            // Without exactly-once, Kafka Streams would try the record again on this heap, which has already seen it.
            throw new TaskCorruptedException(Set.of(context().taskId()));
        } catch (RuntimeException | Error e) {
            partition.commitHook().close();
            throw e;
        }
    }

    /** Does the part of starting up that sends records, which {@link #init} is not allowed to do. */
    private void begin(OpenPartition partition) {
        hasBegun = true;
        long nowMillis = context().currentSystemTimeMs();
        partition.work().reportUnrestorable(nowMillis);
        partition
                .order()
                .sortOutStoredBacklog()
                .forEach(stray -> partition.work().handle(stray, nowMillis));
    }

    private void take(OpenPartition partition, InputRecord input, long nowMillis) {
        partition.progress().take(input.topic(), input.offset());
        if (!partition.marks().take(input.topic(), input.offset(), input.timeMillis())) {
            observer.onSeenBefore();
            return;
        }
        if (!hasWorkedSinceCheck) {
            hasWorkedSinceCheck = true;
            workStartNanos = System.nanoTime();
            startBusyChecks();
        }
        if (partition.order().isStray(input)) {
            partition.work().handle(input, nowMillis);
            return;
        }
        if (partition.order().letsPass(input) && System.nanoTime() - workStartNanos < budgetNanos) {
            partition.work().handle(input, nowMillis);
            return;
        }
        partition.order().add(input, nowMillis);
        boolean mayGoOn = true;
        while (mayGoOn && partition.order().size() > 0 && System.nanoTime() - workStartNanos < budgetNanos) {
            mayGoOn = workOnNext(partition, nowMillis);
        }
    }

    /** Works on one record. Returns false if none is ready. */
    private static boolean workOnNext(OpenPartition partition, long nowMillis) {
        InputRecord next = partition.order().next();
        if (next != null) {
            partition.work().handle(next, nowMillis);
        }
        return next != null;
    }

    private void startBusyChecks() {
        if (busyCheck == null) {
            busyCheck = schedule(BUSY_CHECK, this::checkWhileBusy);
        }
    }

    private void checkWhileBusy(OpenPartition partition, long nowMillis) {
        partition.progress().setBacklog(mostWaiting);
        if (mostWaiting > 0) {
            workOffBacklog(partition, nowMillis);
        } else if (!hasWorkedSinceCheck && !partition.work().holdsTicks() && busyCheck != null) {
            busyCheck.cancel();
            busyCheck = null;
        }
        if (!partition.order().hasTicks()) {
            partition.work().priceHeldTicks(nowMillis);
        }
        partition.progress().setTicksBlocked(partition.order().areTicksBlocked());
        hasWorkedSinceCheck = false;
    }

    private void workOffBacklog(OpenPartition partition, long nowMillis) {
        partition.order().askAgain(nowMillis);
        long startNanos = System.nanoTime();
        boolean hasWorked = false;
        for (long spentNanos = 0;
                (!hasWorked || spentNanos < budgetNanos)
                        && workOnNext(
                                partition,
                                nowMillis + Duration.ofNanos(spentNanos).toMillis());
                spentNanos = System.nanoTime() - startNanos) {
            hasWorked = true;
        }
        if (hasWorked || partition.order().size() == 0) {
            context().commit();
            mostWaiting = partition.order().size();
        }
    }

    private void checkEachSecond(OpenPartition partition, long nowMillis) {
        // A feed whose ticks wait their turn is not silent. But while they are blocked, its prices do grow stale.
        if (settings.isLive()
                && (!partition.order().hasTicks() || partition.order().areTicksBlocked())) {
            partition.work().noteSilences(nowMillis);
        }
        observer.onReport(context().taskId().partition(), partition.work().report());
    }

    private void retireIdle(OpenPartition partition, long nowMillis) {
        if (partition.order().size() == 0) {
            partition.work().retireIdle(nowMillis);
        }
    }

    @Override
    public void close() {
        if (open != null) {
            observer.onReport(context().taskId().partition(), open.work().report());
            observer.onRevoked(context().taskId().partition());
            open.progress().setAssigned(false);
            open.commitHook().close();
            open = null;
        }
    }
}
