/**
 * Fits forwards and smiles to the latest quotes, keeps them, and reads them at any strike and expiry. The mathematics is in
 * {@code io.kappa.surface}.
 */
@NullMarked
package io.kappa.pipeline.surface;

import org.jspecify.annotations.NullMarked;
