/**
 * The second stage: measures how the variance of returns grows with their horizon, which is called the <em>lag</em>.
 * Internal.
 *
 * <p>Start at {@link io.kappa.pipeline.variance.VarianceStage}. It samples the clean ticks, and sums their squared
 * returns in <em>panes</em>, each of which covers a stretch of trading. The panes of the last few sessions make the
 * <em>window</em>. Its old panes either leave a session at a time, or {@linkplain
 * io.kappa.pipeline.variance.WindowFade fade}. At each calibration, the window gives the {@link io.kappa.pipeline.variance.MeasuredVariances} that
 * sigma and tau are fitted to.
 *
 * <p>Bars get the lags that their length divides, and ticks at random times need four spacings to a lag. A lag comes into use once
 * eight times its length has been measured. The panes are added up afresh for each calibration, so an outlier leaves no trace
 * once its session has gone.
 */
@NullMarked
package io.kappa.pipeline.variance;

import org.jspecify.annotations.NullMarked;
