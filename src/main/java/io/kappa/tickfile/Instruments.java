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
import org.jspecify.annotations.Nullable;

/** The symbols of one file. Each keeps its own clock, as they may differ in zone and come one after the other. */
final class Instruments {
    static final int MAX_SYMBOLS = 200_000;

    private final String fileName;
    private final Layout layout;
    private final @Nullable ZoneId zone;
    private final Function<String, TradingCalendar> calendars;
    private final SortedTicks ticks;
    private final Map<String, Instrument> bySpelling = new HashMap<>();
    private final Set<String> zonesUsed = new TreeSet<>();
    private boolean passedMidnight;

    Instruments(
            String fileName,
            Layout layout,
            @Nullable ZoneId statedZone,
            Function<String, TradingCalendar> calendars,
            SortedTicks ticks) {
        this.fileName = fileName;
        this.layout = layout;
        this.calendars = calendars;
        this.ticks = ticks;
        zone = layout.time().zone(statedZone);
    }

    Instrument of(Row row) throws BadCell {
        String spelling = layout.symbols().read(row);
        Instrument known = bySpelling.get(spelling);
        return known != null ? known : add(spelling, row.line());
    }

    /** Whether the row starts with one of the file's symbols, and so is no trailer. */
    boolean startsWithSymbol(Row row) {
        return bySpelling.containsKey(row.text(0));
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
        return notes;
    }

    private Instrument add(String spelling, long line) throws BadCell {
        String symbol = Cells.unguard(spelling);
        try {
            Checks.requireName("the symbol", symbol);
        } catch (IllegalArgumentException e) {
            throw new BadCell(String.valueOf(e.getMessage()));
        }
        if (bySpelling.size() == MAX_SYMBOLS) {
            throw new KappaException(fileName + ":" + line + ": there are more symbols than the limit of " + MAX_SYMBOLS
                    + ". Split the file or, if the column holds no symbols, correct it with --columns.");
        }
        Instrument instrument = new Instrument(symbol);
        bySpelling.put(spelling, instrument);
        return instrument;
    }

    final class Instrument {
        private final String symbol;
        private final WallClock clock;
        private int key = -1;
        private boolean zoneNoted;
        private long lastClockMicros;
        private long daysPassed;

        private Instrument(String symbol) {
            this.symbol = symbol;
            clock = new WallClock(
                    zone != null ? zone : calendars.apply(symbol).zone(), layout.order() == RowOrder.NEWEST_FIRST);
        }

        /** Its key among the sorted ticks. It gets one only with its first good tick. */
        int key() {
            if (key < 0) {
                key = ticks.keyOf(symbol);
            }
            return key;
        }

        long timeMicros(Stamp stamp, Row row) throws BadCell {
            try {
                long timeMicros = instantOf(stamp);
                if (Micros.isInRange(timeMicros)) {
                    return timeMicros;
                }
                throw new IllegalArgumentException("lies outside the years 1900 to 2200");
            } catch (IllegalArgumentException e) {
                throw new BadCell("the time " + Cells.quote(layout.time().text(row)) + " " + e.getMessage());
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
            if (!zoneNoted && !stamp.statesZone()) {
                zoneNoted = true;
                zonesUsed.add(clock.defaultZone().getId().replaceFirst("^Z$", "UTC"));
            }
            return clock.toMicros(stamp);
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
