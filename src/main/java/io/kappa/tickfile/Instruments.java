package io.kappa.tickfile;

import io.kappa.KappaException;
import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.pipeline.fields.Checks;
import io.kappa.tickfile.layout.Layout;
import io.kappa.tickfile.layout.RowOrder;
import io.kappa.tickfile.layout.TimeLayout;
import io.kappa.tickfile.table.Cells;
import io.kappa.tickfile.table.Row;
import io.kappa.tickfile.time.Sessions;
import io.kappa.tickfile.time.Stamp;
import io.kappa.tickfile.time.WallClock;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The symbols of one file. Each keeps its own clock, as they may differ in zone and come one after the other. */
final class Instruments {
    static final int MAX_SYMBOLS = 200_000;

    private final String fileName;
    private final Layout layout;
    private final @Nullable ZoneId zone;
    private final Function<String, TradingCalendar> calendars;

    private final Map<String, Instrument> bySpelling = new HashMap<>();
    private final Set<String> zonesUsed = new TreeSet<>();
    private boolean passedMidnight;
    private boolean movedToClose;
    private final boolean mayLackAmAndPm;

    /** Each hour that a time without a zone has shown is a bit. */
    private int hoursShown;

    private boolean fellBackAtNoon;

    Instruments(
            String fileName, Layout layout, TickFileSettings settings, Function<String, TradingCalendar> calendars) {
        this.fileName = fileName;
        this.layout = layout;
        this.calendars = calendars;

        zone = layout.time().zone(settings.zone());
        mayLackAmAndPm = settings.hints().timeFormat() == null;
    }

    Instrument of(String spelling, Supplier<Row> row) throws BadCell {
        Instrument known = bySpelling.get(spelling);
        return known != null ? known : add(spelling, row);
    }

    /** Whether the row starts with one of the file's symbols, and so is no trailer. */
    boolean startsWithSymbol(Row row) {
        return bySpelling.containsKey(row.text(0));
    }

    /** Call after the last row. A day that runs from twelve on to one o'clock, and never to 13, has lost its PM. */
    void requireTwentyFourHours() {
        int twelveAndOne = 1 << 12 | 1 << 1;
        if (hasFallenBackAtNoon() || (fitsTwelveHours() && (hoursShown & twelveAndOne) == twelveAndOne)) {
            throw new KappaException(
                    fileName
                            + ": the times look like a 12-hour clock without AM or PM, as no hour is above 12. Export them with AM and PM or in 24 hours. If they are in 24 hours, say so with --time-format.");
        }
    }

    /** The one sign of a 12-hour clock that shows before the day is over. */
    boolean hasFallenBackAtNoon() {
        return fellBackAtNoon && fitsTwelveHours();
    }

    private boolean fitsTwelveHours() {
        return mayLackAmAndPm && hoursShown >> 13 == 0 && (hoursShown & 1) == 0;
    }

    /** What was assumed about the times, for the file's summary. */
    List<String> notes() {
        List<String> notes = new ArrayList<>();
        if (!zonesUsed.isEmpty()) {
            notes.add(" in " + String.join(" and ", zonesUsed));
        }
        if (passedMidnight) {
            notes.add(", running on past midnight");
        }
        if (movedToClose) {
            notes.add(", each midnight at its session's close");
        }
        return notes;
    }

    private Instrument add(String spelling, Supplier<Row> row) throws BadCell {
        String symbol = Cells.unguard(spelling);
        try {
            Checks.requireName("the symbol", symbol);
            if (Cells.isError(symbol)) {
                throw new BadCell("the symbol is the spreadsheet error " + symbol);
            }
        } catch (IllegalArgumentException e) {
            throw new BadCell(String.valueOf(e.getMessage()));
        }
        if (bySpelling.size() == MAX_SYMBOLS) {
            throw new KappaException(fileName + ":" + row.get().line() + ": there are more symbols than the limit of "
                    + MAX_SYMBOLS + ". Split the file or, if the column holds no symbols, correct it with --columns.");
        }
        Instrument instrument = new Instrument(symbol);
        bySpelling.put(spelling, instrument);
        return instrument;
    }

    final class Instrument {
        final String symbol;
        private final WallClock clock;
        private int key = -1;
        private boolean zoneNoted;
        private long lastClockMicros;
        private long daysPassed;
        private long lastHourSince1970;
        private long latestMicros = Long.MIN_VALUE;

        private Instrument(String symbol) {
            this.symbol = symbol;
            clock = new WallClock(zone, calendars.apply(symbol).zone(), layout.order() == RowOrder.NEWEST_FIRST);
        }

        /** Its key among the sorted ticks. It gets one only with its first good tick. */
        int keyIn(SortedTicks ticks) {
            if (key < 0) {
                key = ticks.keyOf(symbol);
            }
            return key;
        }

        /** The latest of the times that this has been given. */
        long latestWith(long timeMicros) {
            latestMicros = Math.max(latestMicros, timeMicros);
            return latestMicros;
        }

        long timeMicros(Stamp stamp, Supplier<Row> row) throws BadCell {
            try {
                long timeMicros = instantOf(stamp);
                if (Micros.isInRange(timeMicros)) {
                    return timeMicros;
                }
                throw new IllegalArgumentException("lies outside the years 1900 to 2200");
            } catch (IllegalArgumentException e) {
                throw new BadCell("the time " + Cells.quote(layout.time().text(row.get())) + " " + e.getMessage());
            }
        }

        private long instantOf(Stamp stamp) {
            TimeLayout.Extent extent = layout.time().extent();
            if (extent == TimeLayout.Extent.DATE && !stamp.hasClock()) {
                return Sessions.on(stamp.date(), calendars.apply(symbol)).closeMicros();
            }
            if (extent == TimeLayout.Extent.CLOCK && layout.order() == RowOrder.OLDEST_FIRST) {
                followMidnight(stamp);
            }
            if (!stamp.statesZone()) {
                noteHour(stamp);
            }
            if (!zoneNoted && !stamp.statesZone()) {
                zoneNoted = true;
                zonesUsed.add(clock.defaultZone().getId().replaceFirst("^Z$", "UTC"));
            }
            long timeMicros = clock.toMicros(stamp);
            if (extent != TimeLayout.Extent.DAILY_STAMP) {
                return timeMicros;
            }
            long closeMicros = Sessions.closeIfMidnight(timeMicros, calendars.apply(symbol));
            movedToClose |= closeMicros != timeMicros;
            return closeMicros;
        }

        private void noteHour(Stamp stamp) {
            int hour = (int) (stamp.clockMicros() / Stamp.MICROS_PER_HOUR);
            long hourSince1970 = stamp.localMicros() / Stamp.MICROS_PER_HOUR;
            long back = lastHourSince1970 - hourSince1970;
            hoursShown |= 1 << hour;
            fellBackAtNoon |= hour <= 5 && back >= 5 && hour + back <= 12 && layout.order() != RowOrder.NEWEST_FIRST;
            lastHourSince1970 = hourSince1970;
        }

        private void followMidnight(Stamp stamp) {
            long stepMicros = stamp.clockMicros() - lastClockMicros;
            if (stepMicros < -RowOrder.MIDNIGHT_STEP_MICROS) {
                daysPassed++;
                passedMidnight = true;
            } else if (stepMicros > RowOrder.MIDNIGHT_STEP_MICROS && daysPassed > 0) {
                daysPassed--;
            }
            lastClockMicros = stamp.clockMicros();
            stamp.addDays(daysPassed);
        }
    }
}
