/** The command that fits a surface to one chain. Internal. */
@NullMarked
package io.kappa.cli.surface;

import org.jspecify.annotations.NullMarked;
