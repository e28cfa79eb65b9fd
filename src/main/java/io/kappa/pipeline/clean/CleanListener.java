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

    /** How many times its usual variance rate is expected at this time. The answer changes only at a checkpoint. */
    double expectedActivityAt(long timeMicros);

    /** The time of the next action, or {@link Long#MAX_VALUE}. */
    default long nextActionMicros() {
        return Long.MAX_VALUE;
    }

    /** Every tick before the next action has been passed on. Takes that action, and returns it. */
    default InstrumentAction takeAction() {
        throw new IllegalStateException("there is no action");
    }
}
