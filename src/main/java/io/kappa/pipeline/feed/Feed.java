package io.kappa.pipeline.feed;

import io.kappa.pipeline.Incoming;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.Reject;

/** Somewhere to send inputs: instruments in this process, or the input topics. */
public interface Feed {
    /** Sends one input. The caller may reuse the input's arrays as soon as this returns. */
    void send(String symbol, Incoming input);

    /** Publishes a reject that arose before the pipeline, such as a file's bad row. */
    void reject(Reject reject);

    /** Makes sure that what has been sent is handled before anything that follows. */
    void barrier();

    /** Whether quotes should come as {@link OptionQuote.Batch}. That pays only where each input becomes a record. */
    default boolean wantsQuoteBatches() {
        return false;
    }
}
