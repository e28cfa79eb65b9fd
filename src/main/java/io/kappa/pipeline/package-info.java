/**
 * The pipeline as a Java library. Make an {@link io.kappa.pipeline.Instrument} for each symbol, give it each
 * {@link io.kappa.pipeline.Input} in order, and receive each {@link io.kappa.pipeline.Output} in a callback.
 * {@code docs/library.md} has an example.
 *
 * <p>The packages below this one are internal, and start at {@code engine.Engine}.
 */
@NullMarked
package io.kappa.pipeline;

import org.jspecify.annotations.NullMarked;
