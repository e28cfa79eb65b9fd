/** Wires the stages together. Internal. */
@NullMarked
package io.kappa.pipeline.engine;

import org.jspecify.annotations.NullMarked;
