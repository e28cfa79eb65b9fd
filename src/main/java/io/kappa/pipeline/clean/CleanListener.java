package io.kappa.pipeline.clean;

import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.Ticks;

/** Receives the clean stage's results, in time order. The engine implements it, and drives the later stages from it. */
public interface CleanListener {
    /** Ticks that are valid and in trading hours. */
    void onTicks(Ticks ticks);

    /**
     * The next tick is a jump from the last price, and is accepted all the same. If the last price was the first after
     * a close or an outage, it may have been the bad one.
     */
    void onConfirmedJump();

    /** Every tick up to and including this time has been passed on. */
    void onClock(long timeMicros);

    void onCheckpoint(Checkpoint checkpoint);

    void onReject(Reject reject);

    /** Called after {@link #onReject} for a price that no instrument can have, such as 0 or NaN. */
    default void onBadPrice(double price) {}

    /**
     * Called just before a checkpoint that comes from a clock record, an action or a tick outside trading hours, and
     * not from an accepted tick.
     */
    default void onPause(long timeMicros) {}

    /**
     * The schedule's next action is due, and every tick before it has been passed on. The listener must remove it from
     * the schedule, or it is offered again.
     */
    default void onAction(InstrumentAction action) {}
}
