/**
 * Small tools that the stages and the edges share for the fields of inputs and outputs. Internal.
 *
 * <p>{@link io.kappa.pipeline.fields.Checks} validates users' values, and {@link io.kappa.pipeline.fields.RejectReason}
 * names why an input was not used. {@link io.kappa.pipeline.fields.RecordComponents} reads and builds Java records by
 * the names of their fields.
 */
@NullMarked
package io.kappa.pipeline.fields;

import org.jspecify.annotations.NullMarked;
