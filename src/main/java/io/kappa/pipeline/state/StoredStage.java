package io.kappa.pipeline.state;

import java.nio.ByteBuffer;
import java.util.function.Consumer;

/**
 * A stage whose state can be saved. One that is restored carries on exactly as the saved one would have, and one that
 * is never saved does not grow for that reason.
 *
 * <p>The <em>head</em> is the little that any tick may change, and is written with each save. <em>Parts</em>
 * hold the rest under names of their own, and are written only when they have changed. Each comes back with the version
 * that wrote it. Old parts stay until they change, so a stage reads every version that it ever had.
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

    /** Called after every part. */
    default void restoreHead(int version, ByteBuffer in) {}

    /** Called instead, on a stage that is newer than the state. */
    default void restoreAbsent() {}

    /** Where a stage's parts go. */
    interface PartWriter {
        void put(String name, Consumer<ByteBuffer> content);

        void delete(String name);
    }
}
