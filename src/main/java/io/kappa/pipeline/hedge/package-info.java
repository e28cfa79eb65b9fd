/** The last stage: follows each position's hedge. Internal. */
@NullMarked
package io.kappa.pipeline.hedge;

import org.jspecify.annotations.NullMarked;
