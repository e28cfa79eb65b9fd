/** Keeps what a live feed sends on, in files that {@code replay} reads. Internal. */
@NullMarked
package io.kappa.connect.record;

import org.jspecify.annotations.NullMarked;
