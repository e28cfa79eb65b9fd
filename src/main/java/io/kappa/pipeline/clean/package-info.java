/** The first stage: passes on the ticks that can be trusted. Internal. */
@NullMarked
package io.kappa.pipeline.clean;

import org.jspecify.annotations.NullMarked;
