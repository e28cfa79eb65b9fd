package io.kappa.pipeline.state;

import java.nio.ByteBuffer;

/** One of several classes that keep their parts under one {@link StoredStage}, each with names of its own. */
public interface PartOwner {
    /** Is offered every part of the stage, in no set order, and ignores those of others. */
    void restorePart(String name, int version, ByteBuffer in);
}
