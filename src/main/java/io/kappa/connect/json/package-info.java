/** Turns JSON messages into ticks and quotes, by a mapping of their fields. Internal. */
@NullMarked
package io.kappa.connect.json;

import org.jspecify.annotations.NullMarked;
