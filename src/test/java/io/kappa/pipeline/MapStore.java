package io.kappa.pipeline;

import io.kappa.pipeline.state.InstrumentState;
import java.util.Map;
import java.util.TreeMap;

/** One instrument's stored state. */
public final class MapStore implements InstrumentState.Store {
    public final Map<String, byte[]> parts = new TreeMap<>();
    public byte[] head;
    int needlessDeletions;

    @Override
    public void putHead(String symbol, byte[] value) {
        head = value;
    }

    @Override
    public void putPart(String symbol, String name, byte[] value) {
        parts.put(name, value);
    }

    @Override
    public void deletePart(String symbol, String name) {
        needlessDeletions += parts.remove(name) == null ? 1 : 0;
    }
}
