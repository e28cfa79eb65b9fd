/**
 * Turns the pipeline's inputs and outputs into record values and back: Avro in either framing, and JSON for inputs. Internal.
 */
@NullMarked
package io.kappa.streams.codec;

import org.jspecify.annotations.NullMarked;
