package io.kappa.streams.topology;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.commons.lang3.ArrayUtils;

/**
 * The records that a partition has taken but not yet worked on, stored so that their offsets can be committed.
 *
 * <p>Kafka Streams hands over up to a thousand records between two chances to commit, which for heavy ones is more than any
 * transaction lasts. It halves that number with each commit, so a backlog soon shrinks as fast as it grows.
 */
final class Backlog {
    private static final String PART_PREFIX = "backlog/";

    /** A record may be as large as a changelog's can be, so it is stored in pieces. */
    private static final int PIECE_BYTES = 256 * 1024;

    private final InstrumentStores stores;
    private final NavigableMap<Long, byte[]> waiting = new TreeMap<>();

    Backlog(InstrumentStores stores) {
        this.stores = stores;
        new TreeMap<>(stores.partsOf(InstrumentStores.PARTITION)).forEach((name, piece) -> {
            if (name.startsWith(PART_PREFIX)) {
                waiting.merge(Long.parseLong(name.split("/", -1)[1]), piece, ArrayUtils::addAll);
            }
        });
    }

    int size() {
        return waiting.size();
    }

    void add(InputRecord record) {
        long number = waiting.isEmpty() ? 0 : waiting.lastKey() + 1;
        byte[] bytes = record.toBytes();
        waiting.put(number, bytes);
        for (int start = 0; start < bytes.length; start += PIECE_BYTES) {
            stores.putPart(
                    InstrumentStores.PARTITION,
                    partName(number, start),
                    Arrays.copyOfRange(bytes, start, Math.min(bytes.length, start + PIECE_BYTES)));
        }
    }

    InputRecord removeFirst() {
        Map.Entry<Long, byte[]> first = Objects.requireNonNull(waiting.pollFirstEntry());
        for (int start = 0; start < first.getValue().length; start += PIECE_BYTES) {
            stores.deletePart(InstrumentStores.PARTITION, partName(first.getKey(), start));
        }
        return InputRecord.of(first.getValue());
    }

    /** A record's pieces sort in their order. */
    private static String partName(long number, int start) {
        return PART_PREFIX + number + "/" + HexFormat.of().toHexDigits(start);
    }
}
