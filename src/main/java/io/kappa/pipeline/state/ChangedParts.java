package io.kappa.pipeline.state;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** The parts of a stage's state that wait to be written or deleted. A part that was never stored leaves no trace. */
public final class ChangedParts {
    private final Map<String, Consumer<ByteBuffer>> toPut = new HashMap<>();
    private final Set<String> toDelete = new HashSet<>();
    private boolean isStored;

    public void put(String name, Consumer<ByteBuffer> content) {
        toDelete.remove(name);
        toPut.put(name, content);
    }

    public void delete(String name) {
        toPut.remove(name);
        if (isStored) {
            toDelete.add(name);
        }
    }

    /** Notes that the stage came from a store, where deletions must reach. */
    public void restored() {
        isStored = true;
    }

    public void writeTo(StoredStage.PartWriter parts) {
        isStored = true;
        if (!toPut.isEmpty() || !toDelete.isEmpty()) {
            toPut.forEach(parts::put);
            toDelete.forEach(parts::delete);
            toPut.clear();
            toDelete.clear();
        }
    }
}
