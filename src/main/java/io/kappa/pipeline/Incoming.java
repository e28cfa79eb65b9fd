package io.kappa.pipeline;

/** Anything that can be sent to an instrument. Later releases may add kinds, so a caller must allow for others. */
public sealed interface Incoming permits Input, Fill, OptionQuote.Batch {}
