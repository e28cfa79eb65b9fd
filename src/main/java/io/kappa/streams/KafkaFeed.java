package io.kappa.streams;

import io.kappa.pipeline.Clock;
import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.Input;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.feed.Feed;
import io.kappa.streams.codec.RecordCodec;
import io.kappa.streams.codec.SymbolInput;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** Sends inputs to the topics. Not thread-safe. */
public final class KafkaFeed implements Feed, AutoCloseable {
    /** Workers take their two topics in the order of the brokers' clocks, so a barrier must show on those. */
    private static final long BARRIER_MILLIS = 200;

    private final Cluster cluster;
    private final Runnable awaitWorkers;
    private final RecordCodec codec;
    private final Producer<String, byte[]> producer;
    private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();
    private final Callback noteFailure = (metadata, exception) -> {
        if (exception != null) {
            failure.compareAndSet(null, exception);
        }
    };

    /** For workers elsewhere, which may not even be running: a barrier only leaves them a moment. */
    public KafkaFeed(Cluster cluster) {
        this(cluster, () -> KafkaFailures.pause(cluster, BARRIER_MILLIS));
    }

    KafkaFeed(Cluster cluster, Runnable awaitWorkers) {
        this.awaitWorkers = awaitWorkers;
        this.cluster = cluster;
        this.codec = cluster.codec();
        this.producer = KafkaFailures.explaining(cluster, cluster::producer);
    }

    @Override
    public void send(String symbol, Input input) {
        if (input instanceof Ticks ticks) {
            send(Topic.TICKS, symbol, codec.encode(symbol, ticks));
        } else if (input instanceof Clock clock) {
            send(Topic.TICKS, symbol, codec.encode(symbol, clock));
        } else if (input instanceof ContractChange change) {
            send(Topic.CONTRACTS, symbol, codec.encode(change));
        } else {
            send(new SymbolInput(symbol, input));
        }
    }

    void send(SymbolInput record) {
        send(Topic.TICKS, record.symbol(), codec.encode(record));
    }

    void publishSchemas() {
        RecordCodec.schemasByFingerprint()
                .forEach(
                        (fingerprint, text) -> send(Topic.SCHEMAS, fingerprint, text.getBytes(StandardCharsets.UTF_8)));
        flush();
    }

    @Override
    public void reject(Reject reject) {
        send(Topic.REJECTS, reject.symbol(), codec.encode(reject));
    }

    @Override
    public void barrier() {
        flush();
        awaitWorkers.run();
    }

    /** Waits until the cluster has every record, and throws if it refused one. */
    public void flush() {
        producer.flush();
        requireNoFailure();
    }

    /** Abandons whatever has not been flushed. */
    @Override
    public void close() {
        producer.close(Duration.ZERO);
    }

    private void send(Topic topic, @Nullable String key, byte[] value) {
        requireNoFailure();
        var unused = producer.send(new ProducerRecord<>(cluster.topic(topic), key, value), noteFailure);
    }

    private void requireNoFailure() {
        Exception first = failure.get();
        if (first != null) {
            throw KafkaFailures.explain(cluster, first);
        }
    }
}
