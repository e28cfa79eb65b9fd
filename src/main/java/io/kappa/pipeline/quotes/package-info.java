/**
 * Each contract's latest quote, with the spot of its own time. Internal.
 *
 * <p>{@link io.kappa.pipeline.quotes.QuoteStage} takes the quotes in and keeps them. It hands pricing an immutable
 * {@link io.kappa.pipeline.quotes.QuoteChain}, and {@link io.kappa.pipeline.quotes.QuoteRule} says which of those can be
 * traded on.
 */
@NullMarked
package io.kappa.pipeline.quotes;

import org.jspecify.annotations.NullMarked;
