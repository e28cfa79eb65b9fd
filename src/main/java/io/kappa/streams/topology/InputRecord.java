package io.kappa.streams.topology;

import io.kappa.pipeline.state.StateBytes;
import io.kappa.streams.Topic;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Objects;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * An input record, still encoded.
 *
 * @param timeMillis when a broker first took it, as {@link InputHeaders} gives it
 * @param wasMoved whether kappa has passed it on from another partition
 */
@SuppressWarnings("ArrayRecordComponent") // Records are never compared.
record InputRecord(Topic topic, long offset, long timeMillis, boolean wasMoved, byte @Nullable [] key, byte[] value) {
    static final byte[] NO_BYTES = {};

    private static final byte VERSION = 1;
    private static final int NO_KEY = -1;

    static InputRecord of(Topic topic, ConsumerRecord<byte[], byte[]> record) {
        return new InputRecord(
                topic,
                record.offset(),
                InputHeaders.orderingMillisOf(record),
                InputHeaders.isMoved(record.headers()),
                record.key(),
                Objects.requireNonNullElse(record.value(), NO_BYTES));
    }

    InputRecord withValue(byte[] other) {
        return new InputRecord(topic, offset, timeMillis, wasMoved, key, other);
    }

    /** Whether its key belongs in another partition than this one, and it has yet to be passed on. */
    boolean isStray(int partition, int partitions) {
        return partitions > 1
                && !wasMoved
                && key != null
                && RecordAdmission.homePartition(key, partitions) != partition;
    }

    byte[] toBytes() {
        byte[] keyBytes = key == null ? new byte[0] : key;
        ByteBuffer out = ByteBuffer.allocate(3 + 2 * Long.BYTES + Integer.BYTES + keyBytes.length + value.length)
                .put(VERSION);
        StateBytes.putFlag(StateBytes.putFlag(out, topic == Topic.CONTRACTS), wasMoved);
        return out.putLong(offset)
                .putLong(timeMillis)
                .putInt(key == null ? NO_KEY : key.length)
                .put(keyBytes)
                .put(value)
                .array();
    }

    static InputRecord of(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes).position(1);
        Topic topic = StateBytes.flag(in) ? Topic.CONTRACTS : Topic.TICKS;
        boolean wasMoved = StateBytes.flag(in);
        long offset = in.getLong();
        long timeMillis = in.getLong();
        int keyLength = in.getInt();
        int valueStart = in.position() + Math.max(0, keyLength);
        return new InputRecord(
                topic,
                offset,
                timeMillis,
                wasMoved,
                keyLength == NO_KEY ? null : Arrays.copyOfRange(bytes, in.position(), valueStart),
                Arrays.copyOfRange(bytes, valueStart, bytes.length));
    }
}
