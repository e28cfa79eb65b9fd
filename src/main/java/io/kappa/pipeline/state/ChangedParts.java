package io.kappa.pipeline.state;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Remembers which parts of a stage's state have changed since the last save. The stage calls {@link #put} or
 * {@link #delete} as it works, and {@link #writeTo} when it is saved. Only then is a part's content encoded.
 *
 * <p>Deletions are remembered only once the stage has been saved or restored, so a stage that is never saved does not
 * grow.
 */
public final class ChangedParts {
    private final Map<String, Consumer<ByteBuffer>> toPut = new HashMap<>();
    private final Set<String> toDelete = new HashSet<>();
    private final Set<String> neverStored = new HashSet<>();
    private boolean isStored;

    /** Every record saves all stages, of which most have no change. Those then need not fetch their maps from memory. */
    private boolean hasChanges;

    public void put(String name, Consumer<ByteBuffer> content) {
        hasChanges = true;
        toDelete.remove(name);
        toPut.put(name, content);
    }

    /**
     * As {@link #put}, for a name that has never been used. If the part is deleted before it is written, the store is
     * not told of either.
     */
    public void create(String name, Consumer<ByteBuffer> content) {
        hasChanges = true;
        neverStored.add(name);
        toPut.put(name, content);
    }

    public void delete(String name) {
        toPut.remove(name);
        if (!neverStored.remove(name) && isStored) {
            hasChanges = true;
            toDelete.add(name);
        }
    }

    /** Notes that the stage came from a store, so that later deletions must be written to it. */
    public void restored() {
        isStored = true;
    }

    public void writeTo(StoredStage.PartWriter parts) {
        isStored = true;
        if (hasChanges) {
            toPut.forEach(parts::put);
            toDelete.forEach(parts::delete);
            toPut.clear();
            toDelete.clear();
            neverStored.clear();
            hasChanges = false;
        }
    }
}
