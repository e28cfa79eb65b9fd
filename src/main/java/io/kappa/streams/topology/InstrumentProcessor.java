package io.kappa.streams.topology;

import io.kappa.streams.Cluster;
import io.kappa.streams.Topic;
import io.kappa.streams.codec.RecordCodec;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** Decides when a partition's records are worked on: never twice, and never more than one transaction can hold. */
final class InstrumentProcessor extends ContextualProcessor<byte[], byte[], String, byte[]> {
    private static final byte[] NO_BYTES = {};
    private static final Duration BUSY_CHECK = Duration.ofMillis(50);
    private static final Duration REPORT_INTERVAL = Duration.ofSeconds(1);
    private static final Duration IDLE_CHECK = Duration.ofSeconds(10);

    private final Cluster cluster;
    private final InputTopics inputs;
    private final TopologySettings settings;
    private final PipelineObserver observer;
    private final Map<Integer, WorkInHand> allWork;
    private final String contractsTopic;
    private final long budgetNanos;
    private @Nullable Open open;

    /** Each check that runs brings a commit, so this one runs only while there is work. */
    private @Nullable Cancellable busyCheck;

    private boolean hasWorkedSinceCheck;
    private long workStartNanos;

    private record Open(
            InputMarks marks,
            Backlog backlog,
            PartitionWork work,
            WorkInHand inHand,
            PartitionInstruments instruments,
            CommitHook saving) {}

    InstrumentProcessor(
            Cluster cluster,
            InputTopics inputs,
            TopologySettings settings,
            PipelineObserver observer,
            Map<Integer, WorkInHand> allWork) {
        this.cluster = cluster;
        this.inputs = inputs;
        this.settings = settings;
        this.observer = observer;
        this.allWork = allWork;
        contractsTopic = cluster.topic(Topic.CONTRACTS);
        budgetNanos = settings.limits().workPerCommit().toNanos();
    }

    /** Also called after an aborted transaction, when the heap is ahead of the stores and must be thrown away. */
    @Override
    public void init(ProcessorContext<String, byte[]> context) {
        super.init(context);
        int partition = context.taskId().partition();
        long nowMillis = context.currentSystemTimeMs();
        RecordCodec codec = cluster.codec();
        Publisher publisher = new Publisher(cluster, codec, observer, this::context);
        InstrumentStores stores = new InstrumentStores(context);

        PartitionInstruments instruments = new PartitionInstruments(stores, settings, publisher::publish, nowMillis);
        InputMarks marks = new InputMarks(
                stores,
                inputs,
                topic -> new TopicPartition(cluster.topic(topic), partition),
                !instruments.all().isEmpty(),
                nowMillis);
        PartitionWork work = new PartitionWork(
                partition,
                settings.isLive(),
                new Admission(codec, inputs.partitions(), settings.limits()),
                publisher,
                instruments);
        open = new Open(
                marks,
                new Backlog(stores),
                work,
                allWork.computeIfAbsent(partition, unused -> new WorkInHand()),
                instruments,
                new CommitHook(context, () -> {
                    instruments.saveChanged();
                    marks.save();
                }));
        open.inHand().setBacklog(open.backlog().size());
        open.inHand().setHeld(true);
        busyCheck = null;
        hasWorkedSinceCheck = false;
        startBusyChecks();
        context.schedule(REPORT_INTERVAL, PunctuationType.WALL_CLOCK_TIME, this::checkEachSecond);
        if (settings.isLive()) {
            context.schedule(IDLE_CHECK, PunctuationType.WALL_CLOCK_TIME, work::retireIdle);
        }
    }

    @Override
    public void process(Record<byte[], byte[]> record) {
        Open partition = opened();
        RecordMetadata origin = context().recordMetadata().orElseThrow();
        Topic topic = origin.topic().equals(contractsTopic) ? Topic.CONTRACTS : Topic.TICKS;
        partition.inHand().take(topic, origin.offset());
        if (!partition.marks().take(topic, origin.offset(), record.timestamp())) {
            observer.onSeenBefore();
            return;
        }
        InputRecord input = new InputRecord(
                topic,
                origin.offset(),
                record.timestamp(),
                MovedRecords.isMoved(record.headers()),
                record.key(),
                Objects.requireNonNullElse(record.value(), NO_BYTES));
        if (!hasWorkedSinceCheck) {
            hasWorkedSinceCheck = true;
            workStartNanos = System.nanoTime();
            startBusyChecks();
        }
        if (partition.backlog().size() == 0 && System.nanoTime() - workStartNanos < budgetNanos) {
            partition.work().handle(input, context().currentSystemTimeMs());
        } else {
            partition.backlog().add(input);
            partition.inHand().setBacklog(partition.backlog().size());
        }
        saveWithNextCommit(partition);
    }

    private static void saveWithNextCommit(Open partition) {
        if (!partition.marks().isSaved() || partition.instruments().hasChanges()) {
            partition.saving().arm();
        }
    }

    private void startBusyChecks() {
        if (busyCheck == null) {
            busyCheck = context().schedule(BUSY_CHECK, PunctuationType.WALL_CLOCK_TIME, this::checkWhileBusy);
        }
    }

    private void checkWhileBusy(long nowMillis) {
        Open partition = opened();
        partition.inHand().setBacklog(partition.backlog().size());
        if (partition.backlog().size() > 0) {
            workOffBacklog(partition);
        } else if (partition.work().holdsTicks()) {
            partition.work().priceHeldTicks(nowMillis);
        } else if (!hasWorkedSinceCheck && busyCheck != null) {
            busyCheck.cancel();
            busyCheck = null;
        }
        hasWorkedSinceCheck = false;
        saveWithNextCommit(partition);
    }

    private void workOffBacklog(Open partition) {
        long startNanos = System.nanoTime();
        do {
            partition.work().handle(partition.backlog().removeFirst(), System.currentTimeMillis());
        } while (partition.backlog().size() > 0 && System.nanoTime() - startNanos < budgetNanos);
        context().commit();
    }

    private void checkEachSecond(long nowMillis) {
        Open partition = opened();

        if (settings.isLive() && partition.backlog().size() == 0) {
            partition.work().noteSilences(nowMillis);
        }
        saveWithNextCommit(partition);
        observer.onReport(context().taskId().partition(), partition.work().report());
    }

    @Override
    public void close() {
        if (open != null) {
            observer.onReport(context().taskId().partition(), open.work().report());
            observer.onRevoked(context().taskId().partition());
            open.inHand().setHeld(false);
            open.saving().close();
            open = null;
        }
    }

    private Open opened() {
        return Objects.requireNonNull(open, "the processor is not open");
    }
}
