/**
 * The fourth stage: forecasts the variance ahead, where the paper assumes a constant sigma. Internal.
 *
 * <p>The forecast has three ingredients. The <em>profile</em> says how a session's variance is spread over the time of
 * day. The <em>level</em> is the variance rate with the time of day taken out, and moves with the market. The <em>night
 * share</em> is a night's variance as a share of a session's.
 *
 * <ol>
 *   <li><b>Observations.</b> Once a minute, the return over the last two minutes, or over one bar if that is longer, is squared. A fall
 *       counts 1.3 times, and a rise 0.7 times. One return counts for no more than nine times its expected variance plus half an hour's.
 *   <li><b>The profile</b> has a rate for each five minutes, with a mean of 1. It starts as 1 + 3 exp(-t / 30 min), or flat where
 *       trading runs for 20 hours or more, and learns with a half-life of 60 sessions. A half day ends as a regular one does.
 *   <li><b>The night share</b> starts at 0.5, and learns with a half-life of 60 nights.
 *   <li><b>The level</b> blends five running means, whose half-lives h are 1/32, 1/4, 2, 16 and 64 sessions. For d sessions ahead,
 *       their weights are 16, 8, 4, 2 and 1, each times 2^(-d / 3h).
 *   <li><b>The scale.</b> A tau lowers the variance of short returns, and bid-ask bounce raises it. Neither changes how it grows from two
 *       minutes to ten, so that growth, measured over months, turns the level into sigma squared.
 * </ol>
 *
 * <p>Under {@code volatility=auto}, each five minutes add the log of the forecast's likelihood over a constant variance's to a score,
 * by at most 2 either way. A long tau makes squared returns predictable by itself, so the forecast that is judged is the one from 3 tau
 * earlier, and the step is scaled down where tau is over 120 s.
 *
 * <p>{@link io.kappa.pipeline.forecast.ForecastStage} learns these from the clean ticks, and gives out the
 * {@link io.kappa.pipeline.forecast.VarianceCurve} that prices are made of.
 * {@link io.kappa.pipeline.forecast.VelocityStage} estimates where the price is heading.
 */
@NullMarked
package io.kappa.pipeline.forecast;

import org.jspecify.annotations.NullMarked;
