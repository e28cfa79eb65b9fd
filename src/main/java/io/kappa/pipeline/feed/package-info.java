/** Takes recorded ticks and contracts to the engine, directly or by way of the topics. Internal. */
@NullMarked
package io.kappa.pipeline.feed;

import org.jspecify.annotations.NullMarked;
