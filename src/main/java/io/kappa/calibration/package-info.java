/** The values in which a measurement and a fit are described. */
@NullMarked
package io.kappa.calibration;

import org.jspecify.annotations.NullMarked;
