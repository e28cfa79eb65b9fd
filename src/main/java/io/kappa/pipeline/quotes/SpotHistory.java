package io.kappa.pipeline.quotes;

import io.kappa.calendar.TradingCalendar;
import io.kappa.pipeline.state.ChangedParts;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The spots of the last few minutes, so that a quote which arrives after a later tick is paired with the spot of its own
 * time. They are stored in small blocks, of which a tick changes only the last.
 */
final class SpotHistory {
    static final String PREFIX = "spots/";

    /** Ticks closer together than this share an entry, so that even the busiest feed is covered for 20 seconds. */
    private static final long RESOLUTION_MICROS = 10_000;

    private static final int SPOTS_IN_BLOCK = 32;
    private static final int MOST_BLOCKS = 64;

    private final TradingCalendar calendar;
    private final ChangedParts changed;

    /** By the time of their first spot. */
    private final NavigableMap<Long, Block> blocks = new TreeMap<>();

    private @Nullable Block newest;

    private static final class Block {
        final String partName;
        final long[] timesMicros = new long[SPOTS_IN_BLOCK];
        final double[] spots = new double[SPOTS_IN_BLOCK];
        int size;

        Block(long firstMicros) {
            partName = PREFIX + firstMicros;
        }

        void add(long timeMicros, double spot) {
            timesMicros[size] = timeMicros;
            spots[size++] = spot;
        }

        void save(ByteBuffer out) {
            for (int i = 0; i < size; i++) {
                out.putLong(timesMicros[i]).putDouble(spots[i]);
            }
        }
    }

    SpotHistory(TradingCalendar calendar, ChangedParts changed) {
        this.calendar = calendar;
        this.changed = changed;
    }

    /** Takes each spot, in time order, when a tick replaces it. */
    void add(long timeMicros, double spot) {
        if (newest != null && timeMicros - newest.timesMicros[newest.size - 1] < RESOLUTION_MICROS) {
            newest.spots[newest.size - 1] = spot;
        } else {
            if (newest == null || newest.size == SPOTS_IN_BLOCK) {
                forgetBlocksBefore(timeMicros - QuoteRule.FRESH_MICROS);
                newest = new Block(timeMicros);
                blocks.put(timeMicros, newest);
            }
            newest.add(timeMicros, spot);
        }
        changed.put(newest.partName, newest::save);
    }

    private void forgetBlocksBefore(long timeMicros) {
        Long oldestNeeded = blocks.floorKey(timeMicros);
        while (blocks.size() >= MOST_BLOCKS || (oldestNeeded != null && blocks.firstKey() < oldestNeeded)) {
            changed.delete(Objects.requireNonNull(blocks.pollFirstEntry()).getValue().partName);
        }
    }

    /**
     * The spot for a quote that is older than the latest tick: the last one up to its time or, if a break lies between
     * the two, the first one after it. {@link ContractQuote#SPOT_LOST} if the history does not reach back so far.
     */
    double spotAt(long timeMicros, double latestSpot) {
        Map.Entry<Long, Block> found = blocks.floorEntry(timeMicros);
        if (found == null) {
            return ContractQuote.SPOT_LOST;
        }
        Block block = found.getValue();
        int index = block.size - 1;
        while (block.timesMicros[index] > timeMicros) {
            index--;
        }
        if (QuoteRule.inOneStretch(calendar, block.timesMicros[index], timeMicros)) {
            return block.spots[index];
        }
        if (index + 1 < block.size) {
            return block.spots[index + 1];
        }
        Map.Entry<Long, Block> next = blocks.higherEntry(timeMicros);
        return next == null ? latestSpot : next.getValue().spots[0];
    }

    void clear() {
        if (newest != null) {
            blocks.values().forEach(block -> changed.delete(block.partName));
            blocks.clear();
            newest = null;
        }
    }

    void restorePart(ByteBuffer in) {
        long firstMicros = in.getLong(in.position());
        Block block = new Block(firstMicros);
        while (in.hasRemaining()) {
            block.add(in.getLong(), in.getDouble());
        }
        blocks.put(firstMicros, block);
        newest = blocks.lastEntry().getValue();
    }
}
