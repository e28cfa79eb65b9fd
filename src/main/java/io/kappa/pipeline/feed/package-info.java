/**
 * Takes recorded ticks and contracts to the engine. Internal.
 *
 * <p>A command reads its files into a {@link io.kappa.pipeline.feed.Playback}, which batches and orders them for a
 * {@link io.kappa.pipeline.feed.Feed}. {@link io.kappa.pipeline.feed.DirectFeed} runs the engines in this process, and
 * the feed in {@code streams} writes to the input topics.
 */
@NullMarked
package io.kappa.pipeline.feed;

import org.jspecify.annotations.NullMarked;
