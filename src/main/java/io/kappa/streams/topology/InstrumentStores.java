package io.kappa.streams.topology;

import io.kappa.pipeline.state.InstrumentState;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;

/** One partition's two changelogged stores. Both are in memory: after a crash, exactly-once would discard a store on disk anyway. */
final class InstrumentStores implements InstrumentState.Store {
    static final String HEADS = "heads";
    static final String PARTS = "parts";

    /** Stands for the symbol in the parts that belong to the partition itself. */
    static final String PARTITION = "";

    /** Ends the symbol in a part's key. No symbol holds a control character. */
    private static final char SEPARATOR = '\t';

    private final KeyValueStore<String, byte[]> heads;
    private final KeyValueStore<String, byte[]> parts;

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
        heads.put(symbol, value);
    }

    @Override
    public void putPart(String symbol, String name, byte[] value) {
        parts.put(symbol + SEPARATOR + name, value);
    }

    @Override
    public void deletePart(String symbol, String name) {
        parts.put(symbol + SEPARATOR + name, null);
    }

    byte[] headOf(String symbol) {
        return heads.get(symbol);
    }

    void forEachHead(BiConsumer<String, byte[]> action) {
        try (KeyValueIterator<String, byte[]> all = heads.all()) {
            all.forEachRemaining(head -> action.accept(head.key, head.value));
        }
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
        return byName;
    }

    void deleteAll(String symbol) {
        partsOf(symbol).keySet().forEach(name -> deletePart(symbol, name));
        heads.put(symbol, null);
    }
}
