/** The commands that read or write tick files with no broker: calibrate, convert, simulate and paper. Internal. */
@NullMarked
package io.kappa.cli.files;

import org.jspecify.annotations.NullMarked;
