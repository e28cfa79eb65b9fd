package io.kappa.streams.topology;

import java.nio.charset.StandardCharsets;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.processor.api.Record;

/** The mark on an input record that kappa has passed on from the wrong partition: a header with its first timestamp. */
public final class MovedRecords {
    static final String HEADER = "kappa-first-timestamp";

    private MovedRecords() {}

    static <K, V> Record<K, V> marked(Record<K, V> record) {
        record.headers().add(HEADER, Long.toString(record.timestamp()).getBytes(StandardCharsets.US_ASCII));
        return record;
    }

    public static boolean isMoved(Headers headers) {
        return headers.lastHeader(HEADER) != null;
    }
}
