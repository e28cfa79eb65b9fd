/**
 * Exact simulation of the model: tick feeds with known parameters, and a backtest of the hedges.
 *
 * <p>Every step draws from the process's true law, so a coarse step adds no error, and every run is seeded. Internal.
 */
@NullMarked
package io.kappa.simulation;

import org.jspecify.annotations.NullMarked;
