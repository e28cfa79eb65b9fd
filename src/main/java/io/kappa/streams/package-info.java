/**
 * The pipeline on Kafka. Internal.
 *
 * <p>A {@link io.kappa.streams.Cluster} says where kappa's topics are, and {@link io.kappa.streams.TopicAdmin} creates
 * them. {@link io.kappa.streams.KafkaFeed} writes the inputs, a {@link io.kappa.streams.Worker} runs the topology on
 * them, and {@link io.kappa.streams.OutputFollower} reads the results. {@link io.kappa.streams.PipelineRun} puts these
 * together in one process, and {@link io.kappa.streams.EmbeddedBroker} serves where there is no cluster.
 */
@NullMarked
package io.kappa.streams;

import org.jspecify.annotations.NullMarked;
