package io.kappa.pipeline;

/** Anything that an instrument publishes. Later releases may add kinds, so a caller must allow for others. */
public sealed interface Publication permits Output, Forecast, BookEntry, Surface, Portfolio, Orders {}
