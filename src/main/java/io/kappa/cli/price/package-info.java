/** The price command: one option from flags, or a table of them. Internal. */
@NullMarked
package io.kappa.cli.price;

import org.jspecify.annotations.NullMarked;
