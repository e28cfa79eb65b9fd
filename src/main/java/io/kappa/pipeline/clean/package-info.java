/**
 * The first stage: passes on the ticks that can be trusted, and reports the rest. Internal.
 *
 * <p>Start at {@link io.kappa.pipeline.clean.CleanStage}. The engine gives it raw ticks and clock records, and receives
 * the results through a {@link io.kappa.pipeline.clean.CleanListener}. This stage keeps the instrument's time, so it
 * also says when a calibration or a declared action falls due.
 */
@NullMarked
package io.kappa.pipeline.clean;

import org.jspecify.annotations.NullMarked;
