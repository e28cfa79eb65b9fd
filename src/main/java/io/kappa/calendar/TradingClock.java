package io.kappa.calendar;

/** From a length of trading time back to an instant. Internal. */
public final class TradingClock {
    private TradingClock() {}

    /** The first instant at which this much trading time has passed. The cost grows with the sessions between. */
    public static long after(TradingCalendar calendar, long fromMicros, double seconds) {
        long leftMicros = Math.round(seconds * Micros.PER_SECOND);
        for (long at = fromMicros; ; ) {
            for (TradingPeriod period : calendar.sessionAtOrAfter(at + 1).periods()) {
                if (period.closeMicros() > at) {
                    long start = Math.max(at, period.openMicros());
                    if (start + leftMicros <= period.closeMicros()) {
                        return start + leftMicros;
                    }
                    leftMicros -= period.closeMicros() - start;
                    at = period.closeMicros();
                }
            }
        }
    }
}
