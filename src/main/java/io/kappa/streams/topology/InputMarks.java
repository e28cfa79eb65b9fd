package io.kappa.streams.topology;

import io.kappa.streams.Topic;
import java.nio.ByteBuffer;
import java.util.function.Function;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;

/**
 * Keeps, in a partition's own state, how far it has read each input topic. Kafka forgets the offsets of an idle group,
 * and then delivers the input again. These marks let the partition skip what it has already seen.
 */
final class InputMarks {
    private static final String PART = "marks";
    private static final byte VERSION = 2;

    private final InstrumentStores stores;
    private final Mark ticks = new Mark();
    private final Mark contracts = new Mark();
    private long nextContractToFetch;
    private boolean isSaved;

    private static final class Mark {
        long topicId;
        long nextOffset;
        long latestMillis;
    }

    /**
     * Restores the marks. A state that was saved without any is taken to have read as far as its group's committed
     * offsets.
     */
    InputMarks(
            InstrumentStores stores,
            InputTopics topics,
            Function<Topic, TopicPartition> partition,
            boolean hasState,
            long nowMillis) {
        this.stores = stores;
        byte[] stored = stores.partsOf(InstrumentStores.PARTITION).get(PART);
        ByteBuffer in = stored == null ? null : ByteBuffer.wrap(stored).position(1);
        boolean hasContractsMark = false;
        for (Topic topic : Topic.INPUTS) {
            Mark mark = of(topic);
            mark.topicId = topics.ids().getOrDefault(topic, Uuid.ZERO_UUID).getLeastSignificantBits();
            if (in != null) {
                boolean isSameTopic = in.getLong() == mark.topicId;
                long nextOffset = in.getLong();
                long latestMillis = in.getLong();
                mark.nextOffset = isSameTopic ? nextOffset : 0;
                mark.latestMillis = isSameTopic ? latestMillis : 0;
                hasContractsMark |= isSameTopic && topic == Topic.CONTRACTS;
            } else if (hasState) {
                mark.nextOffset = topics.committed().getOrDefault(partition.apply(topic), 0L);
                mark.latestMillis = nowMillis;
            }
        }
        if (in == null) {
            nextContractToFetch = topics.committed().getOrDefault(partition.apply(Topic.CONTRACTS), 0L);
        } else {
            // Version 1 ends here: it took each contract as Kafka Streams handed it over.
            nextContractToFetch = hasContractsMark && in.hasRemaining() ? in.getLong() : contracts.nextOffset;
        }
    }

    /**
     * Moves the mark past a record, and returns whether the record is new. One whose time is later than all before it
     * counts as new, whatever its offset.
     */
    boolean take(Topic topic, long offset, long timeMillis) {
        Mark mark = of(topic);
        if (offset < mark.nextOffset && timeMillis <= mark.latestMillis) {
            return false;
        }
        if (offset < mark.nextOffset && topic == Topic.CONTRACTS) {
            nextContractToFetch = Math.min(nextContractToFetch, offset);
        }
        mark.nextOffset = offset + 1;
        mark.latestMillis = Math.max(mark.latestMillis, timeMillis);
        isSaved = false;
        return true;
    }

    /** The offset after the last record that Kafka Streams has handed over. */
    long nextOffset(Topic topic) {
        return of(topic).nextOffset;
    }

    /** Where {@link InputOrder} goes on reading contracts, which may be ahead of Kafka Streams or behind it. */
    long nextContractToFetch() {
        return nextContractToFetch;
    }

    void fetchedContractsBefore(long offset) {
        nextContractToFetch = offset;
        isSaved = false;
    }

    boolean isSaved() {
        return isSaved;
    }

    void save() {
        if (!isSaved) {
            ByteBuffer out = ByteBuffer.allocate(1 + 3 * Long.BYTES * Topic.INPUTS.size() + Long.BYTES)
                    .put(VERSION);
            Topic.INPUTS.stream()
                    .map(this::of)
                    .forEach(mark ->
                            out.putLong(mark.topicId).putLong(mark.nextOffset).putLong(mark.latestMillis));
            stores.putPart(
                    InstrumentStores.PARTITION,
                    PART,
                    out.putLong(nextContractToFetch).array());
            isSaved = true;
        }
    }

    private Mark of(Topic topic) {
        return topic == Topic.TICKS ? ticks : contracts;
    }
}
