package io.kappa.streams;

import io.kappa.pipeline.Clock;
import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.Incoming;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.feed.Feed;
import io.kappa.streams.codec.RecordCodec;
import io.kappa.streams.codec.SymbolInput;
import io.kappa.streams.topology.InputHeaders;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * A feed that writes to the input topics. Sending does not wait for the cluster, so call {@link #flush} before closing.
 * Not thread-safe.
 */
public final class KafkaFeed implements Feed, AutoCloseable {
    private final Cluster cluster;
    private final boolean wantsQuoteBatches;
    private final RecordCodec codec;
    private final Producer<String, byte[]> producer;
    private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();
    private final AtomicLong latestBrokerMillis = new AtomicLong();
    private final Callback noteOutcome = (metadata, exception) -> {
        if (exception != null) {
            failure.compareAndSet(null, exception);
        } else {
            latestBrokerMillis.accumulateAndGet(metadata.timestamp(), Math::max);
        }
    };

    /**
     * A time just after all that was sent before the last barrier, by the brokers' clocks. It is 0 until a barrier has
     * followed a record.
     */
    private long notBeforeMillis;

    /** For each input topic, the symbols that have had a record since the last barrier. */
    private final Map<Topic, Set<String>> pastBarrier = new EnumMap<>(Topic.class);

    /** For workers of this release. */
    public KafkaFeed(Cluster cluster) {
        this(cluster, true);
    }

    public KafkaFeed(Cluster cluster, boolean wantsQuoteBatches) {
        this.wantsQuoteBatches = wantsQuoteBatches;
        this.cluster = cluster;
        this.codec = cluster.codec();
        this.producer = KafkaFailures.explaining(cluster, cluster::producer);
    }

    @Override
    public void send(String symbol, Incoming input) {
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

    @Override
    public boolean wantsQuoteBatches() {
        return wantsQuoteBatches;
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

    /**
     * Workers order the two input topics by their timestamps, which may tie, or come from brokers whose clocks differ.
     * So each symbol's next record on each topic gets a header with the earliest time that it may count as. The records
     * behind it in its partition keep their order anyway.
     */
    @Override
    public void barrier() {
        flush();
        if (latestBrokerMillis.get() > 0) {
            notBeforeMillis = Math.max(notBeforeMillis, latestBrokerMillis.get()) + 1;
            pastBarrier.clear();
        }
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
        ProducerRecord<String, byte[]> record = new ProducerRecord<>(cluster.topic(topic), key, value);
        if (notBeforeMillis > 0
                && Topic.INPUTS.contains(topic)
                && pastBarrier.computeIfAbsent(topic, first -> new HashSet<>()).add(key)) {
            InputHeaders.setNotBefore(record.headers(), notBeforeMillis);
        }
        var unused = producer.send(record, noteOutcome);
    }

    private void requireNoFailure() {
        Exception first = failure.get();
        if (first != null) {
            throw KafkaFailures.explain(cluster, first);
        }
    }
}
