package io.kappa.streams.topology;

import java.nio.charset.StandardCharsets;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * The headers that kappa puts on input records, and the time by which a symbol's ticks and contracts are ordered. That
 * is when a broker first took the record. Event time plays no part, and travels in the value.
 */
public final class InputHeaders {
    /** Marks a record that kappa has passed on from the wrong partition, and holds the timestamp that it had there. */
    static final String FIRST_TIMESTAMP_HEADER = "kappa-first-timestamp";

    private static final String NOT_BEFORE_HEADER = "kappa-not-before";

    private InputHeaders() {}

    /** Makes a record count as no older than this, for a producer that cannot trust two brokers' clocks to agree. */
    public static void setNotBefore(Headers headers, long timeMillis) {
        headers.add(NOT_BEFORE_HEADER, Long.toString(timeMillis).getBytes(StandardCharsets.US_ASCII));
    }

    static <K, V> Record<K, V> markedAsMoved(Record<K, V> record) {
        record.headers()
                .add(FIRST_TIMESTAMP_HEADER, Long.toString(record.timestamp()).getBytes(StandardCharsets.US_ASCII));
        return record;
    }

    public static boolean isMoved(Headers headers) {
        return headers.lastHeader(FIRST_TIMESTAMP_HEADER) != null;
    }

    /**
     * The record's first timestamp, or its not-before time if that is later. Never negative, because Kafka Streams
     * would drop the record.
     */
    static long orderingMillisOf(ConsumerRecord<?, ?> record) {
        long firstMillis = numberIn(record.headers().lastHeader(FIRST_TIMESTAMP_HEADER), record.timestamp());
        return Math.max(0, Math.max(firstMillis, numberIn(record.headers().lastHeader(NOT_BEFORE_HEADER), 0)));
    }

    private static long numberIn(@Nullable Header header, long otherwise) {
        return header == null || header.value() == null
                ? otherwise
                : NumberUtils.toLong(new String(header.value(), StandardCharsets.US_ASCII), otherwise);
    }
}
