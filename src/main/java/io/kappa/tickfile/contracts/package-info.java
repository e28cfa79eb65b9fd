/** Reads files of contracts, actions and quotes, and finds the contract that each quote is for. Internal. */
@NullMarked
package io.kappa.tickfile.contracts;

import org.jspecify.annotations.NullMarked;
