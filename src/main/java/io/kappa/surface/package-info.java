/**
 * The mathematics of a volatility surface: forwards from put-call parity, smiles that are free of arbitrage, and the way
 * between expiries. It is internal; {@code io.kappa.pipeline.VolatilitySurface} is its public face.
 *
 * <p>Unless a name says otherwise, a <em>strike</em> and a <em>price</em> are in units of the forward, a price is that of
 * the option which is out of the money, without discounting, and a <em>deviation</em> is the standard deviation of the log
 * return to expiry with which Black's formula gives that price.
 */
@NullMarked
package io.kappa.surface;

import org.jspecify.annotations.NullMarked;
