package io.kappa.streams.topology;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.ContractState;
import io.kappa.pipeline.Fill;
import io.kappa.pipeline.Incoming;
import io.kappa.pipeline.OptionPrice;
import io.kappa.pipeline.Orders;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.fields.RejectReason;
import io.kappa.streams.Cluster;
import io.kappa.streams.Topic;
import io.kappa.streams.codec.RecordCodec;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * Encodes a partition's outputs and sends them to their topics. It adds to each reject where its input came from. An
 * engine's outputs wait in {@link #hold} until their step has succeeded, and then leave with {@link #sendHeld}.
 */
final class OutputPublisher {
    private static final int MAX_RAW_BYTES = 64 * 1024;

    /** Just below Kafka's default limit. A record that the producer refused would stop every symbol, at each restart. */
    private static final int MAX_OUTPUT_BYTES = 1_040_000;

    private final Cluster cluster;
    private final RecordCodec codec;
    private final PipelineObserver observer;
    private final Supplier<ProcessorContext<String, byte[]>> context;
    private final LastBookEntries lastBookEntries;
    private final LastPortfolios lastPortfolios = new LastPortfolios();
    private final List<Encoded> held = new ArrayList<>();

    // The input record that is being processed.
    private @Nullable Incoming cause;
    private @Nullable InputRecord record;
    private long brokerTimeMillis;
    private boolean awaitsFirstPrice;

    /** {@code output} is null for the deletion of a key. */
    private record Encoded(Topic topic, @Nullable Publication output, Record<String, byte[]> record) {}

    OutputPublisher(
            Cluster cluster,
            RecordCodec codec,
            PipelineObserver observer,
            Supplier<ProcessorContext<String, byte[]>> context) {
        this.cluster = cluster;
        this.codec = codec;
        this.observer = observer;
        this.context = context;
        lastBookEntries = new LastBookEntries(codec);
    }

    /** Names the cause of the outputs that follow. {@code input} is null for a record that was refused. */
    void begin(@Nullable Incoming input, InputRecord inRecord) {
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
                        InputHeaders.markedAsMoved(new Record<>(symbol, astray.value(), astray.timeMillis())),
                        KappaTopology.homeSink(astray.topic()));
    }

    /** Sends a reject at once. If a record is being processed, the reject names that whole record as its origin. */
    void refuse(Reject reject) {
        send(encode(reject.symbol(), record == null ? reject : fromThisRecord(reject)));
    }

    /** Sends the symbol's last book entries and portfolio again, marked stale, for when its engine cannot. */
    void resendBookAsStale(String symbol) {
        lastBookEntries.staleCopies(symbol).forEach(entry -> send(encode(symbol, entry)));
        lastPortfolios.staleCopy(symbol).ifPresent(portfolio -> send(encode(symbol, portfolio)));
    }

    /** Withdraws the symbol's standing orders, for when its engine cannot. Says whether there were any. */
    boolean withdrawOrders(String symbol) {
        Optional<Orders> withdrawal = lastPortfolios.withdrawal(symbol);
        withdrawal.ifPresent(orders -> send(encode(symbol, orders)));
        return withdrawal.isPresent();
    }

    void hold(String symbol, Publication output) {
        Encoded encoded = encode(symbol, output instanceof Reject reject ? withOrigin(symbol, reject) : output);
        int bytes = encoded.record().value().length;
        held.add(bytes <= MAX_OUTPUT_BYTES ? encoded : encode(symbol, tooLarge(symbol, encoded.topic(), bytes)));
    }

    private static Reject tooLarge(String symbol, Topic topic, int bytes) {
        return RejectReason.RECORD_TOO_LARGE.reject(
                "The " + topic + " record of " + symbol + " has " + bytes + " bytes, and the limit is "
                        + MAX_OUTPUT_BYTES
                        + ", so that topic keeps the one before. Use output-format=avro, which is smaller than json, or"
                        + " send fewer contracts.",
                symbol);
    }

    /** For a symbol that leaves. Nothing stores which topics have a record of it, and a needless deletion does no harm. */
    void holdDeletionsOf(String symbol) {
        Topic.LATEST_BY_SYMBOL.forEach(
                topic -> held.add(new Encoded(topic, null, new Record<>(symbol, null, brokerTimeMillis))));
    }

    boolean holdsOutputs() {
        return !held.isEmpty();
    }

    void sendHeld() {
        held.forEach(this::send);
        held.clear();
    }

    void discardHeld() {
        held.clear();
        awaitsFirstPrice = false;
    }

    private Encoded encode(@Nullable String symbol, Publication output) {
        String key = output instanceof BookEntry entry ? entry.key() : symbol;
        return new Encoded(Topic.of(output), output, new Record<>(key, codec.encode(output), brokerTimeMillis));
    }

    private void send(Encoded encoded) {
        Publication output = encoded.output();
        String sink = encoded.topic().toString();
        context.get().forward(encoded.record(), sink);
        if (output == null) {
            lastPortfolios.forget(encoded.record().key());
            return;
        }
        lastPortfolios.note(output);
        if (output instanceof BookEntry entry) {
            lastBookEntries.note(entry, encoded.record().value());
            if (entry.state() != ContractState.LIVE) {
                context.get().forward(new Record<String, byte[]>(entry.key(), null, brokerTimeMillis), sink);
            }
        }
        observer.onOutput(output);
        if (awaitsFirstPrice && output instanceof OptionPrice) {
            awaitsFirstPrice = false;
            observer.onTickPriced(brokerTimeMillis);
        }
    }

    /** A stage may reject one tick of a batch, or one that it held back, so the current record is not always at fault. */
    private Reject withOrigin(String symbol, Reject reject) {
        if (cause instanceof Fill) {
            return fromThisRecord(reject);
        }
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
