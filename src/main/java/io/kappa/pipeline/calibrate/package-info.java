/**
 * The third stage: fits sigma and tau to the measured variances. Internal.
 *
 * <p>{@link io.kappa.pipeline.calibrate.CalibrateStage} is what the engine calls, and
 * {@link io.kappa.pipeline.calibrate.Calibrator} has the steps: test for a tau, fit with relative weights, refit with
 * efficient ones, and find the confidence intervals. {@code docs/calibration.md} gives the method.
 */
@NullMarked
package io.kappa.pipeline.calibrate;

import org.jspecify.annotations.NullMarked;
