/**
 * The first stage: passes on the ticks that can be trusted, and reports the rest. Internal.
 *
 * <p>Start at {@link io.kappa.pipeline.clean.CleanStage}. The engine gives it raw ticks and clock records, and receives
 * the results through a {@link io.kappa.pipeline.clean.CleanListener}. This stage keeps the instrument's time, so it
 * also says when a calibration or a declared action falls due.
 *
 * <p>A jump in price is held until three more ticks stay away from the old price, or 31 if all share its time. A clock record or a
 * tick after the close rejects the jumps that are still held. Ticks that come a whole number of minutes apart are taken for bars, and a
 * bar of n minutes may move 3 sqrt(n) times as far before it is held.
 *
 * <p>A tick leaps if it skips more trading time than both a minute and ten usual gaps, with half an hour more allowed around a close.
 * It then waits for one more tick, for two if it skips over an hour, and for seven if it lies over 300 days on. A clock record
 * vouches for a lone tick only up to half a session on, so a wrong date at the end of a file moves nothing.
 */
@NullMarked
package io.kappa.pipeline.clean;

import org.jspecify.annotations.NullMarked;
