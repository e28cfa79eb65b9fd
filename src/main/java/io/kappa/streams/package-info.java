/**
 * The pipeline on Kafka: its topics, the topology and its stores, the clients that feed and read it, and the embedded
 * broker. Internal.
 */
@NullMarked
package io.kappa.streams;

import org.jspecify.annotations.NullMarked;
