package io.kappa.simulation;

import io.kappa.calendar.Session;
import io.kappa.calendar.TradingCalendar;
import io.kappa.calendar.TradingPeriod;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** The times of a simulated feed's ticks: strictly rising, and always within trading hours. */
final class TickTimes {
    private final TradingCalendar calendar;
    private final long spacingMicros;
    private final @Nullable RandomGenerator poisson;
    private Session session;
    private int periodIndex;
    private int sessionsLeftBehind;
    private int nights;
    private long timeMicros;
    private long tradingMicros;

    /**
     * Starts at the first tick at or after {@code startMicros}. If {@code poisson} is null, ticks lie on a regular grid
     * from each open. Otherwise it draws their gaps.
     */
    TickTimes(TradingCalendar calendar, long startMicros, long spacingMicros, @Nullable RandomGenerator poisson) {
        this.calendar = calendar;
        this.spacingMicros = spacingMicros;
        this.poisson = poisson;
        session = calendar.sessionAtOrAfter(startMicros + 1);
        while (period().closeMicros() <= startMicros) {
            periodIndex++;
        }
        timeMicros = Math.max(startMicros, period().openMicros());
        if (poisson == null) {
            stepOnGrid(Math.floorMod(period().openMicros() - timeMicros, spacingMicros));
        } else {
            advance();
        }
    }

    void advance() {
        if (poisson == null) {
            stepOnGrid(spacingMicros);
        } else {
            waitFor(Math.max(1, Math.round(poisson.nextExponential() * spacingMicros)));
        }
    }

    long timeMicros() {
        return timeMicros;
    }

    /** The trading time since the start. */
    long tradingMicros() {
        return tradingMicros;
    }

    /** How many sessions have ended since the start. */
    int sessionsLeftBehind() {
        return sessionsLeftBehind;
    }

    /** How many times since the start the venue has stood closed between two sessions. */
    int nights() {
        return nights;
    }

    private void stepOnGrid(long micros) {
        if (micros <= microsToClose()) {
            pass(micros);
            return;
        }
        long lastTickMicros = timeMicros;
        enterNextPeriod();
        if (timeMicros == lastTickMicros) {
            // Two sessions touch, and their shared instant has had its tick.
            pass(Math.min(spacingMicros, microsToClose()));
        }
    }

    private void waitFor(long micros) {
        long left = micros;
        while (left > microsToClose()) {
            left -= microsToClose();
            enterNextPeriod();
        }
        pass(left);
    }

    private void enterNextPeriod() {
        pass(microsToClose());
        if (++periodIndex == session.periods().size()) {
            session = calendar.sessionAtOrAfter(timeMicros + 1);
            periodIndex = 0;
            sessionsLeftBehind++;
            nights += session.openMicros() > timeMicros ? 1 : 0;
        }
        timeMicros = period().openMicros();
    }

    private void pass(long micros) {
        timeMicros += micros;
        tradingMicros += micros;
    }

    private long microsToClose() {
        return period().closeMicros() - timeMicros;
    }

    private TradingPeriod period() {
        return session.periods().get(periodIndex);
    }
}
