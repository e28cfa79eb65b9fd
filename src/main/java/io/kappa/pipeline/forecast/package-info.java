/** The fourth stage: forecasts the variance ahead from the time of day, the nights and a moving level. Internal. */
@NullMarked
package io.kappa.pipeline.forecast;

import org.jspecify.annotations.NullMarked;
