package io.kappa.tickfile.contracts;

import io.kappa.calendar.Micros;
import io.kappa.calendar.Session;
import io.kappa.calendar.TradingCalendar;
import io.kappa.text.Numbers;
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
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the times of contracts, actions and fills. A mistake throws an {@link IllegalArgumentException} that names the column. */
final class ContractTimes {
    private static final List<String> COLUMNS =
            List.of("expiry", "hedgeExpiry", "effectiveFrom", "at", "date", "exDate");
    private static final String SPREADSHEET_DAYS = "[3-6]\\d{4}([.,]\\d+)?";
    private static final int COIN_EXPIRY_HOUR = 8;

    private final Function<String, TradingCalendar> calendars;
    private final @Nullable ZoneId zone;
    private final @Nullable DayOrder dayOrder;

    private int midnights;

    ContractTimes(NamedTable table, TickFileSettings settings, Function<String, TradingCalendar> calendars) {
        this(
                table,
                entry -> COLUMNS.stream()
                        .filter(column -> !column.equals("date") || !table.has("expiry"))
                        .map(entry::text),
                settings,
                calendars);
    }

    /** {@code timesOf} gives the texts of a row that may show whether the day or the month comes first. */
    ContractTimes(
            NamedTable table,
            Function<NamedTable.Entry, Stream<String>> timesOf,
            TickFileSettings settings,
            Function<String, TradingCalendar> calendars) {
        this(dayOrderOf(table, timesOf, settings), settings, calendars);
    }

    ContractTimes(@Nullable DayOrder dayOrder, TickFileSettings settings, Function<String, TradingCalendar> calendars) {
        this.calendars = calendars;
        this.dayOrder = dayOrder;
        zone = settings.zone();
    }

    private static @Nullable DayOrder dayOrderOf(
            NamedTable table, Function<NamedTable.Entry, Stream<String>> timesOf, TickFileSettings settings) {
        DayOrderVote vote = new DayOrderVote();
        table.forEach(entry -> timesOf.apply(entry).forEach(vote::add));
        // The flag may be meant for the tick files, so what this file proves comes first.
        return vote.shown()
                .filter(order -> !vote.isContradictory())
                .orElse(settings.hints().dayOrder());
    }

    /** Null if the cell is empty. A bare date is that session's close. */
    @Nullable
    Instant effectiveFrom(NamedTable.Entry entry, String underlying) {
        return instant(entry.text("effectiveFrom"), "effectiveFrom", underlying);
    }

    /** Null if the text is empty. A bare date is that session's close, and a midnight is what it says. */
    @Nullable
    Instant instant(String text, String column, String underlying) {
        return read(text, column, underlying, false, false);
    }

    /** Null if the text is empty. A bare date is that session's close or open. */
    @Nullable
    Instant sessionTime(String text, String column, String underlying, boolean atOpen) {
        return read(text, column, underlying, atOpen, true);
    }

    /** For a file's summary. */
    String remark() {
        return midnights == 0
                ? ""
                : "; " + Numbers.count(midnights, "time")
                        + " at midnight, when the venue is closed, read as that date's session";
    }

    /** Spreadsheets and data frames add a midnight to a date, and some a zone as well. */
    private @Nullable Instant read(
            String text, String column, String underlying, boolean atOpen, boolean midnightIsDate) {
        if (Cells.isMissing(text)) {
            return null;
        }
        try {
            Stamp stamp = stamp(text);
            boolean mayBeDate = midnightIsDate && stamp.clockMicros() == 0;
            if (!stamp.hasClock() || (mayBeDate && !stamp.statesZone())) {
                return sessionEdge(stamp.date(), underlying, atOpen);
            }
            TradingCalendar calendar = calendars.apply(underlying);
            long timeMicros = new WallClock(zone, calendar.zone(), false).toMicros(stamp);
            if (mayBeDate
                    && Micros.isInRange(timeMicros)
                    && calendar.tradingSecondsBetween(timeMicros - 1, timeMicros + 1) == 0
                    && calendar.sessionOn(stamp.date()).isPresent()) {
                midnights++;
                return sessionEdge(stamp.date(), underlying, atOpen);
            }
            return Micros.toInstant(timeMicros);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(column + " " + Cells.quote(text) + " " + e.getMessage(), e);
        }
    }

    Instant expiryOf(OptionSymbol option, String underlying) {
        if (option.isOnCoin()) {
            return option.expiryDate().atTime(COIN_EXPIRY_HOUR, 0).toInstant(ZoneOffset.UTC);
        }
        try {
            return expiryOn(option.expiryDate(), underlying, option.expiresAtOpen());
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("the symbol's expiry " + option.expiryDate() + " " + e.getMessage(), e);
        }
    }

    /** As {@link #sessionTime}, and a Saturday of the years in which options bore one stands for the session before. */
    @Nullable
    Instant expiry(String text, String column, String underlying, boolean atOpen) {
        Optional<LocalDate> friday = parse(text, dayOrder != null ? dayOrder : DayOrder.MONTH_FIRST)
                .filter(stamp -> stamp.clockMicros() <= 0
                        && calendars.apply(underlying).sessionOn(stamp.date()).isEmpty()
                        && !OptionSymbol.settlementDay(stamp.date()).equals(stamp.date()))
                .map(stamp -> OptionSymbol.settlementDay(stamp(text).date()));
        return friday.isPresent()
                ? expiryOn(friday.get(), underlying, atOpen)
                : sessionTime(text, column, underlying, atOpen);
    }

    private Instant expiryOn(LocalDate date, String underlying, boolean atOpen) {
        boolean isHoliday = OptionSymbol.mayStandForSaturday(date)
                && calendars.apply(underlying).sessionOn(date).isEmpty();
        return sessionEdge(isHoliday ? date.minusDays(1) : date, underlying, atOpen);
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
