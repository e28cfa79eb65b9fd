/**
 * All that is held on one underlying: the {@link io.kappa.pipeline.portfolio.Ledger} of positions and fills, their gains and
 * risk, and the orders that hedge them together.
 */
@NullMarked
package io.kappa.pipeline.portfolio;

import org.jspecify.annotations.NullMarked;
