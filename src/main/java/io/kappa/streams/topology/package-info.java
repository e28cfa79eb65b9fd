/**
 * The Kafka Streams topology: one processor around the engines, and the stores that keep their state. Internal.
 *
 * <p>{@link io.kappa.streams.topology.KappaTopology} builds it. Each partition has an {@code InstrumentProcessor},
 * which takes records from Kafka Streams. Its {@code InputOrder} says whose turn it is, {@code PartitionWork} runs that
 * record through its symbol's engine, and {@code OutputPublisher} sends the results.
 *
 * <p>A <em>stray</em> is a record that a producer put in another partition than its symbol's. It is <em>passed on</em>,
 * which means written to the right partition of the same topic.
 */
@NullMarked
package io.kappa.streams.topology;

import org.jspecify.annotations.NullMarked;
