package io.kappa.pipeline.state;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** The parts of a stage's state that wait to be written or deleted. A stage that is never saved gathers no deletions. */
public final class ChangedParts {
    private final Map<String, Consumer<ByteBuffer>> toPut = new HashMap<>();
    private final Set<String> toDelete = new HashSet<>();
    private final Set<String> neverStored = new HashSet<>();
    private boolean isStored;

    public void put(String name, Consumer<ByteBuffer> content) {
        toDelete.remove(name);
        toPut.put(name, content);
    }

    /** For a name that has never been used. If the part is deleted before it is written, the store never hears of it. */
    public void create(String name, Consumer<ByteBuffer> content) {
        neverStored.add(name);
        toPut.put(name, content);
    }

    public void delete(String name) {
        toPut.remove(name);
        if (!neverStored.remove(name) && isStored) {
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
            neverStored.clear();
        }
    }
}
