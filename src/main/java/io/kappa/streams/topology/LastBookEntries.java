package io.kappa.streams.topology;

import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.ContractState;
import io.kappa.pipeline.fields.RecordComponents;
import io.kappa.streams.Topic;
import io.kappa.streams.codec.RecordCodec;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The last book entry that a partition has sent for each live contract, since this worker took it over.
 *
 * <p>An engine marks its entries stale by pricing them again, which it cannot do when the pricing itself fails. Stale
 * copies of these are then sent instead. They are kept encoded, which takes less memory.
 */
final class LastBookEntries {
    private static final RecordComponents<BookEntry> FIELDS = new RecordComponents<>(BookEntry.class);
    private static final String CANNOT_PRICE =
            "kappa fails to price this symbol, so these are its last figures. The rejects say why.";

    private final RecordCodec codec;
    private final Map<String, Map<String, byte[]>> bySymbolAndId = new HashMap<>();

    LastBookEntries(RecordCodec codec) {
        this.codec = codec;
    }

    void note(BookEntry entry, byte[] encoded) {
        Map<String, byte[]> byId = bySymbolAndId.computeIfAbsent(entry.underlying(), unused -> new LinkedHashMap<>());
        if (entry.state() == ContractState.LIVE) {
            byId.put(entry.contractId(), encoded);
        } else {
            byId.remove(entry.contractId());
        }
        if (byId.isEmpty()) {
            bySymbolAndId.remove(entry.underlying());
        }
    }

    /** Stale copies of the symbol's records, apart from those that are such copies already. */
    List<BookEntry> staleCopies(String symbol) {
        return bySymbolAndId.getOrDefault(symbol, Map.of()).values().stream()
                .map(encoded -> (BookEntry) codec.decodeOutput(Topic.BOOK, encoded))
                .filter(entry -> !entry.warnings().contains(CANNOT_PRICE))
                .map(entry -> FIELDS.with(
                        FIELDS.with(entry, "stale", true),
                        "warnings",
                        Stream.concat(entry.warnings().stream(), Stream.of(CANNOT_PRICE))
                                .toList()))
                .toList();
    }
}
