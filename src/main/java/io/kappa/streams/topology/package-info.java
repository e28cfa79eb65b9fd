/** The Kafka Streams topology: one processor around the engine, and the stores that keep its state. Internal. */
@NullMarked
package io.kappa.streams.topology;

import org.jspecify.annotations.NullMarked;
