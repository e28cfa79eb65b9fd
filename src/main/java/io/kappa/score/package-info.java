/** Scores the variance that prices used against the returns that followed. Internal. */
@NullMarked
package io.kappa.score;

import org.jspecify.annotations.NullMarked;
