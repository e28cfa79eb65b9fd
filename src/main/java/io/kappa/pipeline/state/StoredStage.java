package io.kappa.pipeline.state;

import java.nio.ByteBuffer;
import java.util.function.Consumer;

/**
 * A stage whose state can be saved. A restored stage carries on exactly as the saved one would have. A stage that is
 * never saved, as in a run over files, must not pile up changes.
 *
 * <p>The <em>head</em> is the small piece of state that any tick may change, and is written with each save.
 * <em>Parts</em> hold the rest under names of their own, and are written only when they have changed. The head and each
 * part come back with the version that wrote them. Old parts stay until they change, so a stage must read every version
 * that it ever had.
 */
public interface StoredStage {
    /** The most bytes in a head or a part. */
    int MAX_BYTES = 32 * 1024;

    /**
     * How a stage is known in a store.
     *
     * @param id marks its head, and {@code name} its parts; neither ever changes
     * @param version goes up with any change of its layout
     */
    record Format(int id, String name, int version) {}

    Format format();

    default void saveHead(ByteBuffer out) {}

    /** Writes and deletes the parts that have changed since the last call. Cheap when none has. */
    default void saveChangedParts(PartWriter parts) {}

    /** Called on a new stage for each stored part, in no set order. */
    default void restorePart(String name, int version, ByteBuffer in) {}

    /** Called once all the parts have been restored. */
    default void restoreHead(int version, ByteBuffer in) {}

    /** Called instead of {@link #restoreHead} if the state was saved by a release that did not have this stage. */
    default void restoreAbsent() {}

    /** Where a stage's parts go. */
    interface PartWriter {
        void put(String name, Consumer<ByteBuffer> content);

        void delete(String name);
    }
}
