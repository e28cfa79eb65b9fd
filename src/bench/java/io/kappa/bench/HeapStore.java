package io.kappa.bench;

import io.kappa.pipeline.state.InstrumentState;
import java.util.HashMap;
import java.util.Map;

/** Keeps saved state on the heap, as the service's stores do. */
final class HeapStore implements InstrumentState.Store {
    private final Map<String, byte[]> stored = new HashMap<>();

    @Override
    public void putHead(String symbol, byte[] value) {
        stored.put(symbol, value);
    }

    @Override
    public void putPart(String symbol, String name, byte[] value) {
        stored.put(symbol + name, value);
    }

    @Override
    public void deletePart(String symbol, String name) {
        stored.remove(symbol + name);
    }
}
