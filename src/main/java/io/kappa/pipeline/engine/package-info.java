/**
 * Wires the stages together. Internal.
 *
 * <p>A stage may read from those before it, but calls none to make it work, and knows nothing of those after it. The order
 * of all calls is here. {@link io.kappa.pipeline.engine.Engine} takes every input and runs the stages that learn from ticks.
 * It hands the rest to {@link io.kappa.pipeline.engine.OptionEngine}.
 */
@NullMarked
package io.kappa.pipeline.engine;

import org.jspecify.annotations.NullMarked;
