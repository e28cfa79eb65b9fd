/** Keeps an underlying's contracts, and prices them. Internal. */
@NullMarked
package io.kappa.pipeline.price;

import org.jspecify.annotations.NullMarked;
