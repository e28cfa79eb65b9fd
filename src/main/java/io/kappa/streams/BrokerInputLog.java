package io.kappa.streams;

import io.kappa.streams.topology.InputLog;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.stream.IntStream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListConsumerGroupOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TimeoutException;

/** Asks a cluster about the input topics, through clients of its own. */
public final class BrokerInputLog implements InputLog, AutoCloseable {
    /** This is short, because a stream thread waits for each answer inside its transaction. */
    private static final Duration ANSWER_TIMEOUT = Duration.ofSeconds(5);

    /** After a question goes unanswered, none is asked for this long, so that a thread's partitions do not each wait in turn. */
    private static final Duration PAUSE_AFTER_TIMEOUT = Duration.ofSeconds(1);

    private static final Duration POLL_WAIT = Duration.ofMillis(100);

    /** The round trip is the median of this many, so that one that had to connect first does not count. */
    private static final int TRIPS_KEPT = 9;

    private final long[] tripNanos = new long[TRIPS_KEPT];
    private int nextTrip;
    private final Cluster cluster;
    private final int partitions;
    private final Admin admin;
    private final Consumer<byte[], byte[]> consumer;
    private volatile long pauseEndNanos = System.nanoTime();

    public BrokerInputLog(Cluster cluster, int partitions) {
        this.cluster = cluster;
        this.partitions = partitions;
        admin = KafkaFailures.explaining(cluster, cluster::admin);
        // A consumer fetches ahead, and a fetch that waited for more records would hold up the next question.
        consumer = KafkaFailures.explaining(
                cluster,
                () -> cluster.consumer(
                        Map.of(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 0, ConsumerConfig.FETCH_MIN_BYTES_CONFIG, 1)));
    }

    @Override
    public long[] ends(Topic topic) {
        List<TopicPartition> all = partitionsOf(topic);
        Map<TopicPartition, OffsetSpec> request = new HashMap<>();
        all.forEach(partition -> request.put(partition, OffsetSpec.latest()));
        Map<TopicPartition, ListOffsetsResultInfo> ends = ask(() -> admin.listOffsets(
                        request, new ListOffsetsOptions().timeoutMs((int) ANSWER_TIMEOUT.toMillis()))
                .all()
                .get());
        return all.stream()
                .mapToLong(
                        partition -> Objects.requireNonNull(ends.get(partition)).offset())
                .toArray();
    }

    @Override
    public long[] committed(Topic topic) {
        Map<TopicPartition, OffsetAndMetadata> committed = ask(() -> admin.listConsumerGroupOffsets(
                        cluster.applicationId(),
                        new ListConsumerGroupOffsetsOptions().timeoutMs((int) ANSWER_TIMEOUT.toMillis()))
                .partitionsToOffsetAndMetadata()
                .get());
        return partitionsOf(topic).stream()
                .map(committed::get)
                .mapToLong(done -> done == null ? 0 : done.offset())
                .toArray();
    }

    @Override
    public synchronized Stretch read(Topic topic, int number, long fromOffset) {
        TopicPartition partition = new TopicPartition(cluster.topic(topic), number);
        consumer.assign(List.of(partition));
        if (committedEnd(partition) <= fromOffset) {
            return new Stretch(List.of(), fromOffset, ends(topic)[number] > fromOffset);
        }
        return ask(() -> fetch(partition, fromOffset));
    }

    /** The offset of the first record in a transaction that is still open, or else the end. */
    private long committedEnd(TopicPartition partition) {
        return ask(() -> consumer.endOffsets(List.of(partition), ANSWER_TIMEOUT))
                .getOrDefault(partition, 0L);
    }

    private Stretch fetch(TopicPartition partition, long fromOffset) {
        consumer.seek(partition, fromOffset);
        long startNanos = System.nanoTime();
        do {
            // An offset that the topic no longer has sends the consumer to its beginning.
            List<ConsumerRecord<byte[], byte[]>> records = consumer.poll(POLL_WAIT).records(partition).stream()
                    .filter(record -> record.offset() >= fromOffset)
                    .toList();
            long position = consumer.position(partition, ANSWER_TIMEOUT);
            if (position > fromOffset) {
                return new Stretch(records, position, false);
            }
        } while (System.nanoTime() - startNanos < ANSWER_TIMEOUT.toNanos());
        throw new TimeoutException("no records came from " + partition);
    }

    private <T> T ask(Callable<T> question) {
        if (System.nanoTime() - pauseEndNanos < 0) {
            throw new NoAnswerException();
        }
        return KafkaFailures.explaining(cluster, () -> {
            try {
                long startNanos = System.nanoTime();
                T answer = question.call();
                noteTrip(System.nanoTime() - startNanos);
                return answer;
            } catch (KafkaException | ExecutionException e) {
                if (ExceptionUtils.indexOfType(e, RetriableException.class) < 0) {
                    throw e;
                }
                pauseEndNanos = System.nanoTime() + PAUSE_AFTER_TIMEOUT.toNanos();
                throw new NoAnswerException();
            }
        });
    }

    private void noteTrip(long nanos) {
        synchronized (tripNanos) {
            tripNanos[nextTrip] = nanos;
            nextTrip = (nextTrip + 1) % TRIPS_KEPT;
        }
    }

    @Override
    public Duration roundTrip() {
        synchronized (tripNanos) {
            return Duration.ofNanos(Arrays.stream(tripNanos).sorted().toArray()[TRIPS_KEPT / 2]);
        }
    }

    private List<TopicPartition> partitionsOf(Topic topic) {
        return IntStream.range(0, partitions)
                .mapToObj(number -> new TopicPartition(cluster.topic(topic), number))
                .toList();
    }

    @Override
    public synchronized void close() {
        admin.close(Duration.ZERO);
        consumer.close(CloseOptions.timeout(Duration.ZERO));
    }
}
