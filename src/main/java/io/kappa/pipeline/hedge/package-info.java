/**
 * The paper's psi-hedge for each contract. Internal.
 *
 * <p>{@link io.kappa.pipeline.hedge.HedgeStage} is given each priced contract. It chooses a
 * {@link io.kappa.pipeline.hedge.HedgeInstrument} for it, keeps what is held, and signals the trades.
 */
@NullMarked
package io.kappa.pipeline.hedge;

import org.jspecify.annotations.NullMarked;
