package io.kappa.pipeline;

/**
 * The results that {@link Instrument#accept} hands over. No release adds to these five kinds, so a caller may rely on
 * there being no others. Each is a record whose components are its topic's fields.
 */
public sealed interface Output extends Publication permits Variances, Calibration, OptionPrice, HedgeSignal, Reject {}
