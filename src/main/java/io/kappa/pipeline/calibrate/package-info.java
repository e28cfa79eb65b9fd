/**
 * The third stage: fits sigma and tau to the measured variances. Internal.
 *
 * <p>{@link io.kappa.pipeline.calibrate.CalibrateStage} is what the engine calls, and
 * {@link io.kappa.pipeline.calibrate.Calibrator} has the steps: test for a tau, fit with relative weights, refit with
 * efficient ones, and find the confidence intervals.
 *
 * <ol>
 *   <li><b>The test.</b> For each lag t up to 8 minutes, it asks whether the variance over t rises on the way to a lag four times as
 *       long. Noise can hide a rise, so it asks again of the growth since the shortest lag, which must quicken by over a
 *       quarter. A score of 2.6 enters the correlated state, and 1.9 keeps it.
 *   <li><b>The first fit</b> minimises the squared relative gaps between the measured variances and kappa(t) + c, where c is the
 *       bid-ask noise. Brent's method searches log tau, and sigma and c follow by linear least squares. This fit decides the
 *       status. It is unusable if the misfit is over 50%, or sigma is over 1000% or not known within a factor of 3.
 *   <li><b>The efficient fit.</b> The measured variances err together, with a covariance C that follows from the first fit.
 *       Generalised least squares uses C + lambda^2 I, where lambda is the published {@code modelError}. It is four times the least
 *       floor, from 0.0005 up, under which chi-squared stays below its 90th percentile. It rises at once and falls over half an hour, so
 *       that sigma does not jump with it. The weights are kept for up to 15 minutes. They are renewed sooner if the lags change, tau
 *       comes, goes or moves by a tenth, or the sum of squares grows by a quarter. In a fading window these times are trading
 *       time, so that they do not run out overnight.
 *   <li><b>The intervals</b> come from the scatter between the window's panes, carried through the linearised fit, with Student's t.
 * </ol>
 */
@NullMarked
package io.kappa.pipeline.calibrate;

import org.jspecify.annotations.NullMarked;
