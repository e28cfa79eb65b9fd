/**
 * The kit that reports, the paper and the dashboard are built from. Internal.
 *
 * <p>A {@link io.kappa.web.page.Plot} is described in Java, travels as JSON, and is drawn by {@code plot.js} with uPlot.
 */
@NullMarked
package io.kappa.web.page;

import org.jspecify.annotations.NullMarked;
