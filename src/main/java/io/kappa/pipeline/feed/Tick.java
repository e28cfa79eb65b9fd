package io.kappa.pipeline.feed;

/** One price of one symbol, as it was received and before any cleaning. */
public record Tick(String symbol, long timeMicros, double price) {}
