package io.kappa.streams.topology;

import io.kappa.streams.Topic;
import java.time.Duration;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * The input topics as the brokers have them now, however far Kafka Streams has got. Arrays go by partition. Every call
 * waits for its answer, and throws {@link NoAnswerException} if none comes soon. Thread-safe.
 */
public interface InputLog {
    /** The offsets after the last records, which may be transactions' markers, aborted, or not yet committed. */
    long[] ends(Topic topic);

    /** The offsets that the workers have committed, or 0 where there is none. */
    long[] committed(Topic topic);

    /** The next few committed records from this offset on. */
    Stretch read(Topic topic, int partition, long fromOffset);

    /** How long a question has usually taken of late. This call itself does not wait. */
    Duration roundTrip();

    /**
     * Consecutive records of one partition.
     *
     * @param nextOffset where to read on; it also passes markers and aborted records
     * @param isHeldUp whether nothing could be read, because a transaction that is still open comes first
     */
    record Stretch(List<ConsumerRecord<byte[], byte[]>> records, long nextOffset, boolean isHeldUp) {}

    /** The cluster is away or slow, and may be asked again. */
    final class NoAnswerException extends RuntimeException {
        public NoAnswerException() {
            super(null, null, false, false);
        }
    }
}
