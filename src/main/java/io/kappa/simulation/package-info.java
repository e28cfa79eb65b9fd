/**
 * Simulated tick feeds, and backtests of the hedges. Internal.
 *
 * <p>{@link io.kappa.simulation.TickSimulator} makes ticks with known parameters. Every step draws from the process's
 * true law, so a coarse step adds no error, and every run is seeded.
 *
 * <p>A backtest sells options, hedges each by every {@link io.kappa.simulation.HedgeStrategy}, and sums up the seller's
 * gains. {@link io.kappa.simulation.SimulatedBacktest} does so on simulated paths,
 * {@link io.kappa.simulation.TickBacktest} on real ticks at the model's prices, and
 * {@link io.kappa.simulation.QuoteBacktest} at real option quotes.
 */
@NullMarked
package io.kappa.simulation;

import org.jspecify.annotations.NullMarked;
