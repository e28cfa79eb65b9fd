package io.kappa.tickfile.contracts;

import io.kappa.calendar.Micros;
import io.kappa.calendar.Session;
import io.kappa.calendar.TradingCalendar;
import io.kappa.tickfile.layout.QuoteTimes;
import io.kappa.tickfile.table.Cells;
import io.kappa.tickfile.table.Row;
import io.kappa.tickfile.time.Sessions;
import io.kappa.tickfile.time.Stamp;
import io.kappa.tickfile.time.WallClock;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives each row of one table of quotes its instant. A chain that is saved in the evening or at the weekend holds the
 * closing quotes, and the pipeline uses nothing outside trading hours, so such a chain is moved back to that close.
 */
final class RowTimes {
    /** In place of a time, for a row that is left out. */
    static final long NO_SESSION = Long.MIN_VALUE;

    private static final int MOST_DAYS_CLOSED = 30;

    private final QuoteTimes times;
    private final @Nullable ZoneId zone;
    private final Set<String> remarks;
    private final Stamp stamp = new Stamp();
    private final Map<String, WallClock> clocks = new HashMap<>();

    /** By underlying, the closes of the sessions that have rows within their hours. */
    private final Map<String, Set<Long>> quotedSessions = new HashMap<>();

    private @Nullable LocalDate firstDate;

    RowTimes(QuoteTimes times, @Nullable ZoneId statedZone, Set<String> remarks) {
        this.times = times;
        this.remarks = remarks;
        zone = times.layout().zone(statedZone);
    }

    /** Call first for each row. Throws an {@link IllegalArgumentException} if its time is not valid. */
    void read(Row row) {
        if (!times.layout().read(row, stamp)) {
            throw new IllegalArgumentException(
                    "the time " + Cells.quote(times.layout().text(row)) + " is not valid");
        }
        firstDate = firstDate == null ? stamp.date() : firstDate;
    }

    /** Whether the row stands for a whole snapshot or a whole day, so that an option should have only one such. */
    boolean isOnceOnly() {
        return times.isSnapshot() || !stamp.hasClock();
    }

    /** {@code bringsSpot} says whether the row's own price of the underlying is used, which then moves with it. */
    long micros(String underlying, TradingCalendar calendar, boolean bringsSpot) {
        if (!stamp.hasClock()) {
            return closeOfDate(calendar);
        }
        long timeMicros = clocks.computeIfAbsent(underlying, unused -> new WallClock(zone, calendar.zone(), false))
                .toMicros(stamp);
        if (!Micros.isInRange(timeMicros) || !(times.isSnapshot() || bringsSpot)) {
            return timeMicros;
        }
        Session next = calendar.sessionAtOrAfter(timeMicros);
        Set<Long> quoted = quotedSessions.computeIfAbsent(underlying, unused -> new HashSet<>());
        if (next.openMicros() <= timeMicros) {
            quoted.add(next.closeMicros());
            return timeMicros;
        }
        LocalDate date = LocalDate.ofInstant(Micros.toInstant(timeMicros), calendar.zone());
        boolean isBeforeOpen = calendar.sessionOn(date).filter(next::equals).isPresent();
        long closeMicros = lastCloseBy(isBeforeOpen ? date.minusDays(1) : date, calendar);
        // Rows around the hours of a day that is quoted throughout are what they say.
        if (!times.isSnapshot() && (isBeforeOpen || quoted.contains(closeMicros))) {
            return timeMicros;
        }
        remarks.add("quotes from outside trading hours read as those of the close before");
        return closeMicros;
    }

    private long closeOfDate(TradingCalendar calendar) {
        LocalDate date = stamp.date();
        if (!Micros.isInRange(date.toEpochDay() * Stamp.MICROS_PER_DAY)
                || calendar.sessionOn(date).isPresent()) {
            return Sessions.on(date, calendar).closeMicros();
        }
        if (date.equals(firstDate)) {
            remarks.add("quotes of " + date + ", when " + calendar.name()
                    + " is closed, read as those of the close before");
            return lastCloseBy(date, calendar);
        }
        remarks.add("rows of days on which " + calendar.name() + " is closed left out, which --calendar changes");
        return NO_SESSION;
    }

    private static long lastCloseBy(LocalDate date, TradingCalendar calendar) {
        return Stream.iterate(date, day -> day.minusDays(1))
                .limit(MOST_DAYS_CLOSED)
                .flatMap(day -> calendar.sessionOn(day).stream())
                .findFirst()
                .orElseGet(() -> Sessions.on(date, calendar))
                .closeMicros();
    }
}
