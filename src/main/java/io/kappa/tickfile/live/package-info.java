/**
 * Reads ticks and option quotes from bytes that are still arriving, with the detection and the row readers of whole files.
 * {@link io.kappa.tickfile.live.TickStream} is the way in. Internal.
 */
@NullMarked
package io.kappa.tickfile.live;

import org.jspecify.annotations.NullMarked;
