/**
 * Turns the pipeline's inputs and outputs into the values of Kafka records, and back. Internal.
 *
 * <p>{@link io.kappa.streams.codec.RecordCodec} is the way in. A value is JSON, or Avro behind a header that a
 * {@link io.kappa.streams.codec.Framing} writes and reads. One that cannot be decoded throws a
 * {@link io.kappa.streams.codec.BadRecordException}, which becomes a reject.
 */
@NullMarked
package io.kappa.streams.codec;

import org.jspecify.annotations.NullMarked;
