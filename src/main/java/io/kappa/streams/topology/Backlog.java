package io.kappa.streams.topology;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;

/**
 * Records that a partition has taken but not yet worked on, numbered in their order. Those that still wait at a commit
 * are stored, so that their offsets can be committed. Most leave before that, and cost the changelog nothing.
 */
final class Backlog {
    /** A record may be as large as a changelog's can be, so it is stored in pieces. */
    private static final int PIECE_BYTES = 256 * 1024;

    /** Roughly what a record takes on the heap besides its value. */
    private static final int OVERHEAD_BYTES = 150;

    private final InstrumentStores stores;
    private final String partPrefix;
    private final NavigableMap<Long, InputRecord> waiting = new TreeMap<>();
    private final List<String> partsToDelete = new ArrayList<>();
    private long nextNumber;
    private long firstUnstoredNumber;
    private long heapBytes;

    Backlog(InstrumentStores stores, String name) {
        this.stores = stores;
        partPrefix = name + "/";
        Map<Long, byte[]> stored = new TreeMap<>();
        new TreeMap<>(stores.partsOf(InstrumentStores.PARTITION)).forEach((part, piece) -> {
            if (part.startsWith(partPrefix)) {
                stored.merge(Long.parseLong(part.split("/", -1)[1]), piece, ArrayUtils::addAll);
            }
        });
        stored.forEach((number, bytes) -> {
            nextNumber = number;
            add(InputRecord.of(bytes));
        });
        firstUnstoredNumber = nextNumber;
    }

    int size() {
        return waiting.size();
    }

    long heapBytes() {
        return heapBytes;
    }

    /** The number that the next record will get. */
    long nextNumber() {
        return nextNumber;
    }

    Map.@Nullable Entry<Long, InputRecord> first() {
        return waiting.firstEntry();
    }

    InputRecord get(long number) {
        return Objects.requireNonNull(waiting.get(number));
    }

    /** The numbers of the records that match, in their order. */
    List<Long> numbersOf(Predicate<InputRecord> matches) {
        return waiting.keySet().stream()
                .filter(number -> matches.test(get(number)))
                .toList();
    }

    /** Returns the record's number. */
    long add(InputRecord record) {
        waiting.put(nextNumber, record);
        heapBytes += record.value().length + OVERHEAD_BYTES;
        return nextNumber++;
    }

    InputRecord remove(long number) {
        InputRecord record = Objects.requireNonNull(waiting.remove(number));
        heapBytes -= record.value().length + OVERHEAD_BYTES;
        if (number < firstUnstoredNumber) {
            int length = record.toBytes().length;
            for (int start = 0; start < length; start += PIECE_BYTES) {
                partsToDelete.add(partName(number, start));
            }
        }
        return record;
    }

    boolean isSaved() {
        return partsToDelete.isEmpty() && nextNumber == firstUnstoredNumber;
    }

    void save() {
        waiting.tailMap(firstUnstoredNumber).forEach((number, record) -> {
            byte[] bytes = record.toBytes();
            for (int start = 0; start < bytes.length; start += PIECE_BYTES) {
                stores.putPart(
                        InstrumentStores.PARTITION,
                        partName(number, start),
                        Arrays.copyOfRange(bytes, start, Math.min(bytes.length, start + PIECE_BYTES)));
            }
        });
        firstUnstoredNumber = nextNumber;
        partsToDelete.forEach(part -> stores.deletePart(InstrumentStores.PARTITION, part));
        partsToDelete.clear();
    }

    /** A record's pieces sort in their order. */
    private String partName(long number, int start) {
        return partPrefix + number + "/" + HexFormat.of().toHexDigits(start);
    }
}
