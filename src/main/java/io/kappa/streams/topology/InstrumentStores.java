package io.kappa.streams.topology;

import io.kappa.pipeline.state.InstrumentState;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;

/**
 * One partition's two changelogged stores. Both are in memory: after a crash, exactly-once would discard a store on
 * disk anyway.
 *
 * <p>A write is a draft until {@link #keepDraft}, so work that fails half way leaves nothing behind. What is kept
 * reaches Kafka only with {@link #flush}, so a key that changes with every tick is sent once for each commit. Reads see
 * every write.
 */
final class InstrumentStores implements InstrumentState.Store {
    static final String HEADS = "heads";
    static final String PARTS = "parts";

    /** Stands for the symbol in the parts that belong to the partition itself. */
    static final String PARTITION = "";

    /** Ends the symbol in a part's key. No symbol holds a control character. */
    private static final char SEPARATOR = '\t';

    /** Stands for a deletion among the unflushed values. No real value is empty, since each starts with its version. */
    private static final byte[] DELETED = {};

    private final KeyValueStore<String, byte[]> heads;
    private final KeyValueStore<String, byte[]> parts;
    private final Map<String, byte[]> unflushedHeads = new HashMap<>();
    private final Map<String, Map<String, byte[]>> unflushedParts = new HashMap<>();
    private final List<Write> draft = new ArrayList<>();

    /** What it takes to undo a write. */
    @SuppressWarnings("ArrayRecordComponent") // Writes are never compared.
    private record Write(String symbol, Map<String, byte[]> unflushed, String key, byte @Nullable [] before) {}

    InstrumentStores(ProcessingContext context) {
        heads = context.getStateStore(HEADS);
        parts = context.getStateStore(PARTS);
    }

    static List<StoreBuilder<KeyValueStore<String, byte[]>>> builders() {
        return List.of(builder(HEADS), builder(PARTS));
    }

    private static StoreBuilder<KeyValueStore<String, byte[]>> builder(String name) {
        return Stores.keyValueStoreBuilder(Stores.inMemoryKeyValueStore(name), Serdes.String(), Serdes.ByteArray());
    }

    @Override
    public void putHead(String symbol, byte[] value) {
        draft.add(new Write(symbol, unflushedHeads, symbol, unflushedHeads.put(symbol, value)));
    }

    @Override
    public void putPart(String symbol, String name, byte[] value) {
        Map<String, byte[]> unflushed = unflushedParts.computeIfAbsent(symbol, unused -> new LinkedHashMap<>());
        draft.add(new Write(symbol, unflushed, name, unflushed.put(name, value)));
    }

    @Override
    public void deletePart(String symbol, String name) {
        putPart(symbol, name, DELETED);
    }

    void deleteAll(String symbol) {
        partsOf(symbol).keySet().forEach(name -> deletePart(symbol, name));
        putHead(symbol, DELETED);
    }

    void keepDraft() {
        draft.clear();
    }

    /** Undoes the writes since the last {@link #keepDraft}, and returns the symbols that they were for. */
    Set<String> discardDraft() {
        Set<String> symbols = new HashSet<>();
        while (!draft.isEmpty()) {
            Write write = draft.remove(draft.size() - 1);
            write.unflushed().compute(write.key(), (key, value) -> write.before());
            symbols.add(write.symbol());
        }
        return symbols;
    }

    boolean isFlushed() {
        return unflushedHeads.isEmpty() && unflushedParts.isEmpty();
    }

    /** Sends every write to Kafka, and a symbol's parts in the order in which they were first written. */
    void flush() {
        keepDraft();
        unflushedParts.forEach(
                (symbol, byName) -> byName.forEach((name, value) -> flush(parts, symbol + SEPARATOR + name, value)));
        unflushedHeads.forEach((symbol, value) -> flush(heads, symbol, value));
        unflushedParts.clear();
        unflushedHeads.clear();
    }

    private static void flush(KeyValueStore<String, byte[]> store, String key, byte[] value) {
        if (value.length > 0) {
            store.put(key, value);
        } else if (store.get(key) != null) {
            store.put(key, null);
        }
    }

    /** The symbols that were in the store at the last flush. */
    List<String> symbols() {
        List<String> symbols = new ArrayList<>();
        try (KeyValueIterator<String, byte[]> all = heads.all()) {
            all.forEachRemaining(head -> symbols.add(head.key));
        }
        return symbols;
    }

    byte @Nullable [] headOf(String symbol) {
        byte[] unflushed = unflushedHeads.get(symbol);
        if (unflushed == null) {
            return heads.get(symbol);
        }
        return unflushed.length > 0 ? unflushed : null;
    }

    Map<String, byte[]> partsOf(String symbol) {
        String prefix = symbol + SEPARATOR;
        Map<String, byte[]> byName = new HashMap<>();
        try (KeyValueIterator<String, byte[]> found = parts.prefixScan(prefix, new StringSerializer())) {
            while (found.hasNext()) {
                KeyValue<String, byte[]> part = found.next();
                byName.put(part.key.substring(prefix.length()), part.value);
            }
        }
        byName.putAll(unflushedParts.getOrDefault(symbol, Map.of()));
        byName.values().removeIf(value -> value.length == 0);
        return byName;
    }
}
