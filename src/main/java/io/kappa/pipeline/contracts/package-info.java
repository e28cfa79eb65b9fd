/**
 * Which contracts exist, and on what terms. Internal.
 *
 * <p>{@link io.kappa.pipeline.contracts.ContractAdmission} checks a record and decides when it takes effect, and
 * {@link io.kappa.pipeline.contracts.ContractRegistry} keeps what is live or waiting. Records and actions reach a live
 * contract through {@link io.kappa.pipeline.contracts.ContractRestater}, which reports each change of terms so that the
 * engine can pass it on to the quotes and the hedges.
 */
@NullMarked
package io.kappa.pipeline.contracts;

import org.jspecify.annotations.NullMarked;
