package io.kappa.pipeline;

/** The kinds of publication that never grow in number. Each kind is a record whose components are its topic's fields. */
public sealed interface Output extends Publication permits Variances, Calibration, OptionPrice, HedgeSignal, Reject {}
