/**
 * The backtest that holds whole books of options over recorded chains. Internal.
 *
 * <p>{@link io.kappa.simulation.book.BookBacktest} plays a window of a {@link io.kappa.simulation.book.MarketTape}
 * through the real engine, which decides every hedge. The accounts are the backtest's own: they take their prices from the
 * recorded quotes, and nothing from the engine's ledger.
 */
@NullMarked
package io.kappa.simulation.book;

import org.jspecify.annotations.NullMarked;
