/**
 * Works out what a tick file's columns mean, from the user's flags, the header, the values and the file's name, in that
 * order. What stays in doubt is refused, with the flag that settles it. Internal.
 */
@NullMarked
package io.kappa.tickfile.layout;

import org.jspecify.annotations.NullMarked;
