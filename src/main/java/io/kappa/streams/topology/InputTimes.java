package io.kappa.streams.topology;

import java.nio.charset.StandardCharsets;
import org.apache.commons.lang3.math.NumberUtils;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** The time that orders a symbol's ticks against its contracts: when a broker first took the record. Event time is in the value. */
public final class InputTimes {
    private static final String NOT_BEFORE_HEADER = "kappa-not-before";

    private InputTimes() {}

    /** Makes a record count as no older than this, for a producer that cannot trust two brokers' clocks to agree. */
    public static void setNotBefore(Headers headers, long timeMillis) {
        headers.add(NOT_BEFORE_HEADER, Long.toString(timeMillis).getBytes(StandardCharsets.US_ASCII));
    }

    /** Never negative, because Kafka Streams would drop the record. */
    static long millisOf(ConsumerRecord<?, ?> record) {
        long firstMillis = numberIn(record.headers().lastHeader(MovedRecords.HEADER), record.timestamp());
        return Math.max(0, Math.max(firstMillis, numberIn(record.headers().lastHeader(NOT_BEFORE_HEADER), 0)));
    }

    private static long numberIn(@Nullable Header header, long otherwise) {
        return header == null || header.value() == null
                ? otherwise
                : NumberUtils.toLong(new String(header.value(), StandardCharsets.US_ASCII), otherwise);
    }
}
