/**
 * Saves an instrument's stages as bytes, and restores them, with no knowledge of Kafka. Internal.
 *
 * <p>Each stage implements {@link io.kappa.pipeline.state.StoredStage}, which explains the <em>head</em> and the
 * <em>parts</em>. {@link io.kappa.pipeline.state.InstrumentState} frames their bytes, and writes them to a store that
 * the caller supplies.
 */
@NullMarked
package io.kappa.pipeline.state;

import org.jspecify.annotations.NullMarked;
