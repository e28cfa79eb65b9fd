package io.kappa.calendar;

import io.kappa.KappaException;
import io.kappa.text.TextFile;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a calendar file, as docs/calendars.md describes it. */
final class CalendarFile {
    private static final Pattern SETTING = Pattern.compile(
            "(extends|name|zone|sessions[-_ ]per[-_ ]year|holidays[-_ ]known)" + CalendarLine.SEPARATOR + "(.+)",
            Pattern.CASE_INSENSITIVE);
    private static final Pattern YEARS = Pattern.compile("(\\d{4})(?:" + CalendarLine.THROUGH + "(\\d{4}))?");
    private static final double SESSIONS_PER_YEAR_OF_FIVE_DAY_WEEKS = 252;

    private final Path file;

    /** Each setting's line, with the value as its text. */
    private final Map<String, CalendarLine> settings = new HashMap<>();

    private final List<HoursChange> hours = new ArrayList<>();
    private final List<CalendarLine> dates = new ArrayList<>();

    private CalendarFile(Path file) {
        this.file = file;
    }

    static TradingCalendar read(Path file) {
        CalendarFile reader = new CalendarFile(file);
        List<String> lines = TextFile.lines(file, "calendar file");
        for (int i = 0; i < lines.size(); i++) {
            CalendarLine line = CalendarLine.of(file, i + 1, lines.get(i));
            if (!line.text().isEmpty()) {
                reader.add(line);
            }
        }
        return reader.calendar();
    }

    private void add(CalendarLine line) {
        Matcher setting = SETTING.matcher(line.text());
        if (setting.matches()) {
            String key = setting.group(1).toLowerCase(Locale.ROOT).replaceAll("[_ ]", "-");
            CalendarLine earlier = settings.put(key, new CalendarLine(file, line.number(), setting.group(2)));
            if (earlier != null) {
                throw line.mistake(key + " is already set on line " + earlier.number() + ". Keep one of the two.");
            }
        } else if (line.text().toLowerCase(Locale.ROOT).startsWith("hours")) {
            hours.add(HoursChange.parse(line));
        } else if (Character.isDigit(line.text().charAt(0))) {
            dates.add(line);
        } else {
            throw line.mistake("this line is not understood. Start it with a date such as 2026-12-24, or set extends,"
                    + " name, zone, hours, sessions-per-year or holidays-known. Put # before a remark.");
        }
    }

    private TradingCalendar calendar() {
        Optional<Timetable> base = setting("extends").map(CalendarFile::builtIn);
        ZoneId zone = setting("zone")
                .map(CalendarFile::zone)
                .or(() -> base.map(Timetable::zone))
                .orElseThrow(() -> lacks("a time zone", "zone = Europe/Paris"));
        NavigableMap<LocalDate, Week> weeks = weeks(base);
        Timetable regular = new Timetable(
                zone,
                weeks,
                base.map(Timetable::holidays).orElse(Holidays.UNKNOWN),
                sessionsPerYear(base, weeks.lastEntry().getValue()));
        requireNoOverlap(regular.with(Holidays.NONE));
        ListedHolidays listed = ListedHolidays.parse(dates, regular);
        Holidays holidays = setting("holidays-known")
                .map(line -> listed.knownIn(years(line)))
                .orElse(listed);
        String name = setting("name").map(CalendarLine::text).orElse(String.valueOf(file.getFileName()));
        return new IndexedCalendar(name, regular.with(holidays));
    }

    private NavigableMap<LocalDate, Week> weeks(Optional<Timetable> base) {
        NavigableMap<LocalDate, Week> weeks = HoursChange.applyAll(
                hours, base.map(Timetable::weeks).orElseGet(() -> new TreeMap<>(Map.of(LocalDate.MIN, Week.CLOSED))));
        for (HoursChange change : hours) {
            if (change.hours().isClosed() && Week.CLOSED.equals(weeks.get(change.from()))) {
                throw change.line().mistake("this leaves no day of the week open. List closures by their dates.");
            }
        }
        if (weeks.containsValue(Week.CLOSED)) {
            throw lacks("hours that hold from the start", "hours = 09:00-17:30");
        }
        return weeks;
    }

    /** A week repeats, so the days around each change of hours show every overlap. */
    private void requireNoOverlap(Timetable timetable) {
        for (HoursChange change : hours) {
            LocalDate start = change.from().equals(LocalDate.MIN) ? LocalDate.of(1899, 1, 1) : change.from();
            if (start.datesUntil(start.plusWeeks(1)).anyMatch(timetable::overlapsANeighbour)) {
                throw change.line()
                        .mistake("with these hours, a session opens before the last one closes. Shorten one.");
            }
        }
    }

    private double sessionsPerYear(Optional<Timetable> base, Week week) {
        Optional<CalendarLine> stated = setting("sessions-per-year");
        if (stated.isPresent()) {
            String text = stated.get().text();
            double sessions = text.matches("\\d{1,3}([.,]\\d+)?") ? Double.parseDouble(text.replace(',', '.')) : 0;
            if (sessions < 1 || sessions > 366) {
                throw stated.get().mistake("\"" + text + "\" is not a number of sessions. Give one from 1 to 366.");
            }
            return sessions;
        }
        int days = week.tradingDays().size();
        return base.filter(venue -> venue.latestWeek().tradingDays().size() == days)
                .map(Timetable::sessionsPerYear)
                .orElse(days == 7 ? 365 : SESSIONS_PER_YEAR_OF_FIVE_DAY_WEEKS * days / 5);
    }

    private static Timetable builtIn(CalendarLine line) {
        return Venue.named(line.text())
                .orElseThrow(() -> line.mistake("there is no built-in calendar \"" + line.text() + "\". Choose one of "
                        + String.join(", ", Calendars.names()) + "."))
                .timetable();
    }

    private static ZoneId zone(CalendarLine line) {
        String id = ZoneId.getAvailableZoneIds().stream()
                .filter(line.text().replace(' ', '_')::equalsIgnoreCase)
                .findFirst()
                .orElse(line.text().toUpperCase(Locale.ROOT));
        try {
            return ZoneId.of(id);
        } catch (DateTimeException e) {
            throw line.mistake("there is no time zone \"" + line.text() + "\". Name one such as Europe/Paris or UTC.");
        }
    }

    private static IntPredicate years(CalendarLine line) {
        String text = line.text().toLowerCase(Locale.ROOT);
        if (text.equals("all") || text.equals("none")) {
            return year -> text.equals("all");
        }
        Matcher range = YEARS.matcher(text);
        if (range.matches()) {
            int first = Integer.parseInt(range.group(1));
            int last = range.group(2) == null ? first : Integer.parseInt(range.group(2));
            if (first <= last) {
                return year -> year >= first && year <= last;
            }
        }
        throw line.mistake("\"" + line.text() + "\" is not a range of years. Write 2026, 2024..2026, all or none.");
    }

    private Optional<CalendarLine> setting(String key) {
        return Optional.ofNullable(settings.get(key));
    }

    private KappaException lacks(String what, String example) {
        return new KappaException(file + ": the calendar lacks " + what + ". Add a line such as \"" + example
                + "\", or start from a built-in calendar, as in \"extends = nyse\".");
    }
}
