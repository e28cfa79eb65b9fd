package io.kappa.pipeline.clean;

import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.Ticks;

/** Takes what the clean stage makes of its input, in time order. */
public interface CleanListener {
    /** Ticks that are valid and in trading hours. */
    void onTicks(Ticks ticks);

    /** The next tick lies far from the one before, so that one is in doubt if it opened the trading. */
    void onConfirmedJump();

    /** Every tick up to and including this time has been passed on. */
    void onClock(long timeMicros);

    void onCheckpoint(Checkpoint checkpoint);

    void onReject(Reject reject);

    /** Follows the reject of a price that no instrument can have. */
    default void onBadPrice(double price) {}

    /** A checkpoint is about to be made that no accepted tick follows. */
    default void onPause(long timeMicros) {}

    /** The schedule's next action is due: every tick before it has been passed on. It must now leave the schedule. */
    default void onAction(InstrumentAction action) {}
}
