/**
 * The dividends, splits and rolls that have been declared. Internal.
 *
 * <p>{@link io.kappa.pipeline.schedule.ActionSchedule} only keeps them. The cleaner reads from it when the next one is
 * due, and the engine then applies that to the spot, the contracts, their quotes and their hedges.
 */
@NullMarked
package io.kappa.pipeline.schedule;

import org.jspecify.annotations.NullMarked;
