/** Reads a contracts file. Internal. */
@NullMarked
package io.kappa.tickfile.contracts;

import org.jspecify.annotations.NullMarked;
