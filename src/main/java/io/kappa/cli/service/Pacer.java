package io.kappa.cli.service;

import io.kappa.calendar.TradingCalendar;
import io.kappa.cli.terminal.StopSignal;
import java.time.Duration;

/** Holds ticks back to a multiple of trading time. Closed hours, and gaps of more than a session, take no time. */
final class Pacer {
    private final double speed;
    private final StopSignal stop;
    private boolean hasStarted;
    private long previousMicros;
    private long dueNanos;

    Pacer(double speed, StopSignal stop) {
        this.speed = speed;
        this.stop = stop;
    }

    /** {@code beforeWaiting} sends what must not be held up. It is not run while there is no need to wait. */
    void awaitTurn(TradingCalendar calendar, long timeMicros, Runnable beforeWaiting) {
        if (hasStarted) {
            double gapSeconds = calendar.tradingSecondsBetween(previousMicros, timeMicros);
            if (gapSeconds <= calendar.tradingSecondsPerSession()) {
                dueNanos += Math.round(gapSeconds * 1e9 / speed);
            }
            if (dueNanos - System.nanoTime() > 0) {
                beforeWaiting.run();
            }
            stop.sleep(Duration.ofNanos(dueNanos - System.nanoTime()));
        } else {
            hasStarted = true;
            dueNanos = System.nanoTime();
        }
        previousMicros = timeMicros;
    }
}
