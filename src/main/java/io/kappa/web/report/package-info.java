/** The self-contained page that sums up a calibration or a replay. Internal. */
@NullMarked
package io.kappa.web.report;

import org.jspecify.annotations.NullMarked;
