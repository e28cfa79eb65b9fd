/**
 * The fourth stage: forecasts the variance ahead, where the paper assumes a constant sigma. Internal.
 *
 * <p>The forecast has three ingredients. The <em>profile</em> says how a session's variance is spread over the time of
 * day. The <em>level</em> is the variance rate with the time of day taken out, and moves with the market. The <em>night
 * share</em> is a night's variance as a share of a session's. {@code docs/forecast.md} gives the method.
 *
 * <p>{@link io.kappa.pipeline.forecast.ForecastStage} learns these from the clean ticks, and gives out the
 * {@link io.kappa.pipeline.forecast.VarianceCurve} that prices are made of.
 * {@link io.kappa.pipeline.forecast.VelocityStage} estimates where the price is heading.
 */
@NullMarked
package io.kappa.pipeline.forecast;

import org.jspecify.annotations.NullMarked;
