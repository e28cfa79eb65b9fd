package io.kappa.streams.topology;

import io.kappa.pipeline.state.StoredStage;
import io.kappa.streams.Topic;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Function;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;

/**
 * How far a partition's state has read its two topics. Kafka forgets the offsets of an idle group, and the state must
 * then not take its input again.
 *
 * <p>The marks ride in the head of whichever instrument is saved, so they cost no write of their own. The furthest wins.
 */
final class InputMarks implements StoredStage {
    private static final String PART = "marks";
    private static final byte VERSION = 1;
    private static final int TOPICS = Topic.INPUTS.size();

    private final InstrumentStores stores;
    private final long[] topicIds = new long[TOPICS];

    /** Counts the times that a topic was made anew. */
    private int generation;

    private long[] nextOffsets = new long[TOPICS];
    private long[] latestMillis = new long[TOPICS];
    private boolean isKnown;
    private boolean isSaved = true;
    private boolean areIdsSaved;

    InputMarks(InstrumentStores stores) {
        this.stores = stores;
        byte[] stored = stores.partsOf(InstrumentStores.PARTITION).get(PART);
        if (stored != null) {
            ByteBuffer in = ByteBuffer.wrap(stored).position(1);
            Arrays.setAll(topicIds, topic -> in.getLong());
            restoreHead(VERSION, in);
            areIdsSaved = true;
        }
    }

    /** Call once every instrument is restored. State without marks has read as far as its group's offsets say. */
    void compareWith(InputTopics topics, Function<Topic, TopicPartition> partition, boolean hasState, long nowMillis) {
        for (int index = 0; index < TOPICS; index++) {
            Topic topic = Topic.INPUTS.get(index);
            long id = topics.ids().getOrDefault(topic, Uuid.ZERO_UUID).getLeastSignificantBits();
            if (!isKnown && hasState) {
                nextOffsets[index] = topics.committed().getOrDefault(partition.apply(topic), 0L);
                latestMillis[index] = nowMillis;
            } else if (isKnown && id != topicIds[index]) {
                startAnew(index);
            }
            areIdsSaved &= id == topicIds[index];
            topicIds[index] = id;
        }
    }

    /** Says whether the record is new. One that is later than all before it is so whatever its offset. */
    boolean take(Topic topic, long offset, long timeMillis) {
        int index = topic == Topic.TICKS ? 0 : 1;
        if (offset < nextOffsets[index]) {
            if (timeMillis <= latestMillis[index]) {
                return false;
            }
            startAnew(index);
        }
        nextOffsets[index] = offset + 1;
        latestMillis[index] = Math.max(latestMillis[index], timeMillis);
        isSaved = false;
        return true;
    }

    private void startAnew(int index) {
        generation++;
        nextOffsets[index] = 0;
        latestMillis[index] = 0;
    }

    /** Writes the marks by themselves, unless an instrument's head has them. */
    void requireSaved() {
        if (!isSaved || !areIdsSaved) {
            saveAlone();
        }
    }

    /** For when the head that has them may be deleted. */
    void saveAlone() {
        ByteBuffer out =
                ByteBuffer.allocate(1 + Integer.BYTES + 3 * TOPICS * Long.BYTES).put(VERSION);
        Arrays.stream(topicIds).forEach(out::putLong);
        saveHead(out);
        stores.putPart(InstrumentStores.PARTITION, PART, out.array());
        areIdsSaved = true;
    }

    @Override
    public Format format() {
        return new Format(9, "INPUT", VERSION);
    }

    @Override
    public void saveHead(ByteBuffer out) {
        out.putInt(generation)
                .putLong(nextOffsets[0])
                .putLong(nextOffsets[1])
                .putLong(latestMillis[0])
                .putLong(latestMillis[1]);
        isSaved = true;
    }

    @Override
    public void restoreHead(int version, ByteBuffer in) {
        int itsGeneration = in.getInt();
        long[] offsets = {in.getLong(), in.getLong()};
        long[] millis = {in.getLong(), in.getLong()};
        if (itsGeneration > generation
                || (itsGeneration == generation && offsets[0] + offsets[1] >= nextOffsets[0] + nextOffsets[1])) {
            generation = itsGeneration;
            nextOffsets = offsets;
            latestMillis = millis;
        }
        isKnown = true;
    }
}
