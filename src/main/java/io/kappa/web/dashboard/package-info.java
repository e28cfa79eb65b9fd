/**
 * The live dashboard, its JSON API and the monitoring endpoints. Internal.
 *
 * <p>A feed writes the committed output into a {@link io.kappa.web.dashboard.LiveView}. Browsers poll copies of it, so a
 * slow one holds up nothing.
 */
@NullMarked
package io.kappa.web.dashboard;

import org.jspecify.annotations.NullMarked;
