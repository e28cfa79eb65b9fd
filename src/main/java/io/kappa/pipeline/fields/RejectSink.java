package io.kappa.pipeline.fields;

/** Where a stage reports an input that it does not use. */
public interface RejectSink {
    /** {@code detail} gives the cause and the remedy, in words. */
    void reject(RejectReason reason, String detail);
}
