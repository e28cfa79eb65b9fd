/**
 * What a contract is worth. Internal.
 *
 * <p>{@link io.kappa.pipeline.price.PriceStage} keeps the spot, the time and the fit, and gives out a
 * {@link io.kappa.pipeline.price.MarketSnapshot} of them and of the quotes and actions. That values any contract, and can be
 * shifted in spot, sigma and time. {@link io.kappa.pipeline.price.PriceThrottle} says when a round of prices is due.
 */
@NullMarked
package io.kappa.pipeline.price;

import org.jspecify.annotations.NullMarked;
