/** Scores in words, tables and plots. Internal. */
@NullMarked
package io.kappa.web.score;

import org.jspecify.annotations.NullMarked;
