package io.kappa.streams.topology;

import io.kappa.streams.Topic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.record.TimestampType;

/** The input topics of an imagined cluster. */
final class MemoryLog implements InputLog {
    private static final int RECORDS_PER_READ = 100;

    private final int partitions;
    private final Map<String, Partition> byName = new HashMap<>();
    boolean isAway;
    Duration roundTrip = Duration.ZERO;
    int askedForCommitted;

    static final class Partition {
        /** Null stands for a marker or an aborted record. */
        final List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();

        /** Where a transaction that is still open starts. */
        long openFrom = Long.MAX_VALUE;

        long committed;

        void append(long timeMillis, byte[] key, byte[] value, Headers headers) {
            records.add(new ConsumerRecord<>(
                    "",
                    0,
                    records.size(),
                    timeMillis,
                    TimestampType.LOG_APPEND_TIME,
                    0,
                    0,
                    key,
                    value,
                    headers,
                    Optional.empty()));
        }
    }

    MemoryLog(int partitions) {
        this.partitions = partitions;
    }

    Partition of(Topic topic, int partition) {
        return byName.computeIfAbsent(topic + "-" + partition, unused -> new Partition());
    }

    private Partition ask(Topic topic, int partition) {
        if (isAway) {
            throw new NoAnswerException();
        }
        return of(topic, partition);
    }

    @Override
    public long[] ends(Topic topic) {
        return IntStream.range(0, partitions)
                .mapToLong(number -> ask(topic, number).records.size())
                .toArray();
    }

    @Override
    public Duration roundTrip() {
        return roundTrip;
    }

    @Override
    public long[] committed(Topic topic) {
        askedForCommitted++;
        return IntStream.range(0, partitions)
                .mapToLong(number -> ask(topic, number).committed)
                .toArray();
    }

    @Override
    public Stretch read(Topic topic, int number, long fromOffset) {
        Partition partition = ask(topic, number);
        int end = (int) Math.min(Math.min(partition.records.size(), partition.openFrom), fromOffset + RECORDS_PER_READ);
        if (end <= fromOffset) {
            return new Stretch(List.of(), fromOffset, fromOffset < partition.records.size());
        }
        return new Stretch(
                partition.records.subList((int) fromOffset, end).stream()
                        .filter(record -> record != null)
                        .toList(),
                end,
                false);
    }
}
