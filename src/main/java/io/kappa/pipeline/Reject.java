package io.kappa.pipeline;

import java.nio.ByteBuffer;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * An input that was not used, and why. Stages give the first five components; the edge that received the input adds
 * where it came from.
 *
 * @param reason a constant, such as a {@link DropReason}'s name
 * @param detail the cause and the remedy, in words
 * @param time a rejected tick's own time
 * @param price a rejected tick's price, if that is finite
 * @param source the topic or the file
 * @param offset the record's offset, or the file's line
 */
public record Reject(
        String reason,
        String detail,
        @Nullable String symbol,
        @Nullable Instant time,
        @Nullable Double price,
        @Nullable String source,
        @Nullable Integer partition,
        @Nullable Long offset,
        @Nullable ByteBuffer raw)
        implements Output {

    public static Reject of(String reason, String detail, @Nullable String symbol) {
        return new Reject(reason, detail, symbol, null, null, null, null, null, null);
    }

    /** This reject, with where its input came from. */
    public Reject from(String source, @Nullable Integer partition, @Nullable Long offset, @Nullable ByteBuffer raw) {
        return new Reject(reason, detail, symbol, time, price, source, partition, offset, raw);
    }
}
