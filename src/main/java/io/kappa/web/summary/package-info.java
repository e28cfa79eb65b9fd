/** The latest output and a sample of the past. The terminal, the reports and the dashboard share them. Internal. */
@NullMarked
package io.kappa.web.summary;

import org.jspecify.annotations.NullMarked;
