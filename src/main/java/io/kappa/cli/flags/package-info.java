/** The flags that several commands share, and how their values are read and checked. Internal. */
@NullMarked
package io.kappa.cli.flags;

import org.jspecify.annotations.NullMarked;
