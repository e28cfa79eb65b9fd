/** Reads users' text, and writes numbers, words and JSON for them. Internal. */
@NullMarked
package io.kappa.text;

import org.jspecify.annotations.NullMarked;
