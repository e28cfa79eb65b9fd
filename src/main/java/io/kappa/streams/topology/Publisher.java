package io.kappa.streams.topology;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.ContractState;
import io.kappa.pipeline.Input;
import io.kappa.pipeline.OptionPrice;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.Ticks;
import io.kappa.streams.Cluster;
import io.kappa.streams.Topic;
import io.kappa.streams.codec.RecordCodec;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Encodes a partition's outputs for their topics, and tells rejects where their input came from. */
final class Publisher {
    private static final int MAX_RAW_BYTES = 64 * 1024;

    private final Cluster cluster;
    private final RecordCodec codec;
    private final PipelineObserver observer;
    private final Supplier<ProcessorContext<String, byte[]>> context;

    // The input record that is being processed.
    private @Nullable Input cause;
    private @Nullable InputRecord record;
    private long brokerTimeMillis;
    private boolean awaitsFirstPrice;

    Publisher(
            Cluster cluster,
            RecordCodec codec,
            PipelineObserver observer,
            Supplier<ProcessorContext<String, byte[]>> context) {
        this.cluster = cluster;
        this.codec = codec;
        this.observer = observer;
        this.context = context;
    }

    /** Names the cause of the outputs that follow. {@code input} is null for a record that was refused. */
    void begin(@Nullable Input input, InputRecord inRecord) {
        cause = input;
        record = inRecord;
        brokerTimeMillis = inRecord.timeMillis();
        awaitsFirstPrice = input instanceof Ticks;
    }

    void beginByWallClock(long nowMillis) {
        cause = null;
        record = null;
        brokerTimeMillis = nowMillis;
        awaitsFirstPrice = false;
    }

    void passOn(InputRecord astray, String symbol) {
        context.get()
                .forward(
                        MovedRecords.marked(new Record<>(symbol, astray.value(), astray.timeMillis())),
                        KappaTopology.homeSink(astray.topic()));
    }

    /** Rejects the whole record, before any instrument has seen it. */
    void refuse(Reject reject) {
        send(reject.symbol(), fromThisRecord(reject));
    }

    void publish(String symbol, Publication output) {
        send(symbol, output instanceof Reject reject ? withOrigin(symbol, reject) : output);
        if (awaitsFirstPrice && output instanceof OptionPrice) {
            awaitsFirstPrice = false;
            observer.onTickPriced(brokerTimeMillis);
        }
    }

    private void send(@Nullable String symbol, Publication output) {
        String key = output instanceof BookEntry entry ? entry.key() : symbol;
        String sink = Topic.of(output).toString();
        context.get().forward(new Record<>(key, codec.encode(output), brokerTimeMillis), sink);
        if (output instanceof BookEntry entry && entry.state() != ContractState.LIVE) {
            context.get().forward(new Record<String, byte[]>(key, null, brokerTimeMillis), sink);
        }
        observer.onOutput(output);
    }

    /** A stage may reject one tick of a batch, or one that it held back, so the current record is not always at fault. */
    private Reject withOrigin(String symbol, Reject reject) {
        Instant tickTime = reject.time();
        if (tickTime == null) {
            return cause instanceof ContractChange ? fromThisRecord(reject) : reject;
        }
        long timeMicros = Micros.of(tickTime);
        boolean isInRecord = cause instanceof Ticks ticks && holds(ticks, timeMicros, reject.price());
        if (isInRecord && cause instanceof Ticks ticks && ticks.size() == 1) {
            return fromThisRecord(reject);
        }
        Ticks alone = Ticks.of(timeMicros, Objects.requireNonNullElse(reject.price(), Double.NaN));
        return from(reject, isInRecord, ByteBuffer.wrap(codec.encode(symbol, alone)));
    }

    private static boolean holds(Ticks ticks, long timeMicros, @Nullable Double price) {
        for (int i = 0; i < ticks.size(); i++) {
            if (ticks.timeMicros(i) == timeMicros
                    && (price == null ? !Double.isFinite(ticks.price(i)) : price == ticks.price(i))) {
                return true;
            }
        }
        return false;
    }

    private Reject fromThisRecord(Reject reject) {
        byte[] raw = Objects.requireNonNull(record).value();
        return from(reject, true, ByteBuffer.wrap(raw, 0, Math.min(raw.length, MAX_RAW_BYTES)));
    }

    private Reject from(Reject reject, boolean isInRecord, ByteBuffer bytes) {
        InputRecord origin = Objects.requireNonNull(record);
        return reject.from(
                cluster.topic(origin.topic()),
                context.get().taskId().partition(),
                isInRecord ? origin.offset() : null,
                bytes);
    }
}
