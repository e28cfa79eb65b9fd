package io.kappa.pipeline.price;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.state.StateBytes;
import java.nio.ByteBuffer;
import java.time.Duration;

/**
 * Says when a round of prices is due. A tick starts one, unless the last was less than the conflation interval ago. Then
 * the tick is held, and a later one wins. If none comes, it is priced at the end of the interval.
 */
public final class PriceThrottle {
    private final long conflationMicros;
    private long nextRoundMicros = Long.MIN_VALUE;
    private boolean holdsTick;

    PriceThrottle(Duration conflation) {
        conflationMicros = Micros.of(conflation);
    }

    /** The earliest time of the next round. */
    public long nextRoundMicros() {
        return nextRoundMicros;
    }

    public boolean holdsTick() {
        return holdsTick;
    }

    /** Whether a held tick's interval has ended by this time. */
    public boolean isHeldTickDueBy(long timeMicros) {
        return holdsTick && nextRoundMicros <= timeMicros;
    }

    /** Whether a tick of this time comes too long after the held one to take its place. */
    public boolean isTooLateToReplaceHeld(long tickMicros) {
        return holdsTick && tickMicros - nextRoundMicros >= conflationMicros;
    }

    public void setHoldsTick(boolean holds) {
        holdsTick = holds;
    }

    public void onRound(long timeMicros) {
        nextRoundMicros = timeMicros + conflationMicros;
        holdsTick = false;
    }

    void rewind(long toMicros) {
        nextRoundMicros = Math.min(nextRoundMicros, toMicros);
    }

    void save(ByteBuffer out) {
        StateBytes.putFlag(out.putLong(nextRoundMicros), holdsTick);
    }

    void restore(ByteBuffer in) {
        nextRoundMicros = in.getLong();
        holdsTick = StateBytes.flag(in);
    }
}
