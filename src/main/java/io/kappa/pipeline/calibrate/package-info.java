/** The third stage: fits sigma and tau. Internal. */
@NullMarked
package io.kappa.pipeline.calibrate;

import org.jspecify.annotations.NullMarked;
