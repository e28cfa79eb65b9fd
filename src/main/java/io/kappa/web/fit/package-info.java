/** How a calibration is shown, in plots and in words. The dashboard and the reports share it. Internal. */
@NullMarked
package io.kappa.web.fit;

import org.jspecify.annotations.NullMarked;
