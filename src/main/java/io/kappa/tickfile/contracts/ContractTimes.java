package io.kappa.tickfile.contracts;

import io.kappa.calendar.Micros;
import io.kappa.calendar.Session;
import io.kappa.calendar.TradingCalendar;
import io.kappa.tickfile.TickFileSettings;
import io.kappa.tickfile.table.Cells;
import io.kappa.tickfile.table.NamedTable;
import io.kappa.tickfile.time.DayOrder;
import io.kappa.tickfile.time.DayOrderVote;
import io.kappa.tickfile.time.NumericTime;
import io.kappa.tickfile.time.Sessions;
import io.kappa.tickfile.time.Stamp;
import io.kappa.tickfile.time.TimeText;
import io.kappa.tickfile.time.WallClock;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Reads the times of a contracts file. A mistake throws an {@link IllegalArgumentException} that names the column. */
final class ContractTimes {
    private static final List<String> COLUMNS = List.of("expiry", "hedgeExpiry", "effectiveFrom");
    private static final String SPREADSHEET_DAYS = "[3-6]\\d{4}([.,]\\d+)?";

    private final Function<String, TradingCalendar> calendars;
    private final @Nullable ZoneId zone;
    private final @Nullable DayOrder dayOrder;

    ContractTimes(NamedTable table, TickFileSettings settings, Function<String, TradingCalendar> calendars) {
        this.calendars = calendars;
        zone = settings.zone();
        DayOrderVote vote = new DayOrderVote();
        table.forEach(entry -> COLUMNS.forEach(column -> vote.add(entry.text(column))));
        // The flag may be meant for the tick files, so what this file proves comes first.
        dayOrder = vote.shown()
                .filter(order -> !vote.isContradictory())
                .orElse(settings.hints().dayOrder());
    }

    /** Null if the cell is empty. A bare date is that session's close. */
    @Nullable
    Instant effectiveFrom(NamedTable.Entry entry, String underlying) {
        return read(entry, "effectiveFrom", underlying, false, stamp -> !stamp.hasClock());
    }

    /** A bare date is that session's close or open. Spreadsheets and data frames add a midnight to it, but no zone. */
    @Nullable
    Instant expiry(NamedTable.Entry entry, String column, String underlying, boolean atOpen) {
        return read(
                entry,
                column,
                underlying,
                atOpen,
                stamp -> !stamp.hasClock() || (stamp.clockMicros() == 0 && !stamp.statesZone()));
    }

    private @Nullable Instant read(
            NamedTable.Entry entry, String column, String underlying, boolean atOpen, Predicate<Stamp> isBareDate) {
        if (!entry.has(column)) {
            return null;
        }
        String text = entry.text(column);
        try {
            Stamp stamp = stamp(text);
            if (isBareDate.test(stamp)) {
                return sessionEdge(stamp.date(), underlying, atOpen);
            }
            ZoneId local = zone != null ? zone : calendars.apply(underlying).zone();
            return Micros.toInstant(new WallClock(local, false).toMicros(stamp));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(column + " " + Cells.quote(text) + " " + e.getMessage(), e);
        }
    }

    Instant expiryOf(OsiSymbol option, String underlying) {
        try {
            return sessionEdge(option.expiryDate(), underlying, option.expiresAtOpen());
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("the symbol's expiry " + option.expiryDate() + " " + e.getMessage(), e);
        }
    }

    /** The date on the underlying's own clock. */
    LocalDate dateOf(Instant time, String underlying) {
        return LocalDate.ofInstant(time, calendars.apply(underlying).zone());
    }

    private Instant sessionEdge(LocalDate date, String underlying, boolean atOpen) {
        Session session = Sessions.on(date, calendars.apply(underlying));
        return Micros.toInstant(atOpen ? session.openMicros() : session.closeMicros());
    }

    private Stamp stamp(String text) {
        Optional<Stamp> stamp = parse(text, dayOrder != null ? dayOrder : DayOrder.MONTH_FIRST);
        if (dayOrder == null
                && !stamp.map(Stamp::date)
                        .equals(parse(text, DayOrder.DAY_FIRST).map(Stamp::date))) {
            throw new IllegalArgumentException(
                    "could be day first or month first; write it as year-month-day, or add --day-order");
        }
        return stamp.or(() -> (text.matches(SPREADSHEET_DAYS) ? NumericTime.EXCEL : NumericTime.EPOCH).parse(text))
                .orElseThrow(() -> new IllegalArgumentException(
                        "is not a date or a time, such as 2026-09-18 or 2026-09-18T16:00-04:00"));
    }

    private static Optional<Stamp> parse(String text, DayOrder order) {
        return new TimeText(order).parse(text).filter(Stamp::hasDate);
    }
}
