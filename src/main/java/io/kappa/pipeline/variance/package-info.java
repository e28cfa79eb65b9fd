/** The second stage: measures return variance by horizon. Internal. */
@NullMarked
package io.kappa.pipeline.variance;

import org.jspecify.annotations.NullMarked;
