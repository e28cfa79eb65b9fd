package io.kappa.tickfile.time;

import io.kappa.calendar.Micros;
import io.kappa.calendar.Session;
import io.kappa.calendar.TradingCalendar;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.stream.Stream;

/** Gives a bare date its session. */
public final class Sessions {
    private Sessions() {}

    /** A midnight of the venue or of UTC, at which the venue is closed, stands for a date. Other times stay as they are. */
    public static long closeIfMidnight(long timeMicros, TradingCalendar calendar) {
        if (!Micros.isInRange(timeMicros) || calendar.tradingSecondsBetween(timeMicros - 1, timeMicros + 1) > 0) {
            return timeMicros;
        }
        return Stream.of(calendar.zone(), ZoneOffset.UTC)
                .map(Micros.toInstant(timeMicros)::atZone)
                .filter(time -> time.toLocalTime().equals(LocalTime.MIDNIGHT))
                .flatMap(time -> calendar.sessionOn(time.toLocalDate()).stream())
                .mapToLong(Session::closeMicros)
                .findFirst()
                .orElse(timeMicros);
    }

    /**
     * The session that trades under this date.
     *
     * @throws IllegalArgumentException if there is none; its message continues a sentence about the date
     */
    public static Session on(LocalDate date, TradingCalendar calendar) {
        if (!Micros.isInRange(date.toEpochDay() * Stamp.MICROS_PER_DAY)) {
            throw new IllegalArgumentException("lies outside the years 1900 to 2200");
        }
        return calendar.sessionOn(date)
                .orElseThrow(() -> new IllegalArgumentException("is a day without a session on the " + calendar.name()
                        + " calendar; correct the date, add a time of day, or choose another --calendar"));
    }
}
