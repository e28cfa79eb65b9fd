package io.kappa.pipeline;

/** What an instrument publishes. Each kind is a record whose components are its topic's fields. */
public sealed interface Output permits Variances, Calibration, OptionPrice, HedgeSignal, Reject {}
