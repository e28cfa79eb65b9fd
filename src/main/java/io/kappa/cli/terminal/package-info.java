/** How a command meets its user: output, messages, progress, tables and Ctrl-C. Internal. */
@NullMarked
package io.kappa.cli.terminal;

import org.jspecify.annotations.NullMarked;
