/** kappa turns ticks into option prices and hedges. {@code docs/architecture.md} is the map of its packages. */
@NullMarked
package io.kappa;

import org.jspecify.annotations.NullMarked;
