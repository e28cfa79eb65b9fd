/** The Java API of the pipeline. The packages below this one are internal, and start at {@code engine.Engine}. */
@NullMarked
package io.kappa.pipeline;

import org.jspecify.annotations.NullMarked;
