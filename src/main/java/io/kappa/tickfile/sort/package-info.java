/** Puts any number of ticks into time order, in little memory. Internal. */
@NullMarked
package io.kappa.tickfile.sort;

import org.jspecify.annotations.NullMarked;
