/** Brings a live source to a feed. Each kind of source has a package of its own below this one. Internal. */
@NullMarked
package io.kappa.connect;

import org.jspecify.annotations.NullMarked;
