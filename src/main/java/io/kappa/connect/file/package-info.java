/** The live sources that are text in the layouts of tick files: a pipe, and a file that grows or is rotated. Internal. */
@NullMarked
package io.kappa.connect.file;

import org.jspecify.annotations.NullMarked;
