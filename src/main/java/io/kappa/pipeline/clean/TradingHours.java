package io.kappa.pipeline.clean;

import io.kappa.calendar.TradingCalendar;
import io.kappa.calendar.TradingPeriod;

/** Tells whether a venue is open, and asks the calendar only when time leaves the stretch that it last asked about. */
final class TradingHours {
    private final TradingCalendar calendar;

    // The venue is closed from closedFromMicros until openMicros, and then open through closeMicros.
    private long closedFromMicros = Long.MAX_VALUE;
    private long openMicros;
    private long closeMicros;

    TradingHours(TradingCalendar calendar) {
        this.calendar = calendar;
    }

    boolean isOpenAt(long timeMicros) {
        if (timeMicros < closedFromMicros || timeMicros > closeMicros) {
            lookUp(timeMicros);
        }
        return timeMicros >= openMicros;
    }

    private void lookUp(long timeMicros) {
        for (TradingPeriod period : calendar.sessionAtOrAfter(timeMicros).periods()) {
            if (period.closeMicros() >= timeMicros) {
                openMicros = period.openMicros();
                closeMicros = period.closeMicros();
                closedFromMicros = Math.min(timeMicros, openMicros);
                return;
            }
        }
    }
}
