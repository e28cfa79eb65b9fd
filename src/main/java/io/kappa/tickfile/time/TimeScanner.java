package io.kappa.tickfile.time;

import static io.kappa.tickfile.time.DigitRuns.isDigit;

import java.time.ZoneId;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Reads a date, a clock, or both, as people and programs write them. It takes numbers and words as they come, so one
 * scanner covers ISO-8601 and its many relatives, and allocates only for words. Not thread-safe.
 */
final class TimeScanner {
    private static final int MAX_CHARS = 80;
    private static final int MAX_OFFSET_HOURS = 18;
    private static final int TICKS_FRACTION_DIGITS = 7;

    private final IsoTime iso = new IsoTime();
    private final WrittenDate date = new WrittenDate();
    private char[] chars = {};
    private int at;
    private int end;
    private boolean clockRead;

    boolean parse(char[] text, int start, int limit, @Nullable DayOrder dayOrder, Stamp stamp) {
        return iso.parse(text, start, limit, stamp) || scan(text, start, limit, dayOrder, stamp);
    }

    private boolean scan(char[] text, int start, int limit, @Nullable DayOrder dayOrder, Stamp stamp) {
        chars = text;
        at = start + zeroDaysLength(text, start, limit);
        end = limit;
        clockRead = false;
        date.clear(dayOrder);
        boolean valid = limit - start <= MAX_CHARS;
        while (valid && at < end) {
            valid = isDigit(chars[at]) ? number(stamp) : other(stamp);
        }
        return valid && (date.isEmpty() ? clockRead : date.writeTo(stamp));
    }

    /** pandas and kdb+ write a time of day as a duration. */
    private static int zeroDaysLength(char[] text, int start, int limit) {
        if (limit - start < "0D0:00:00".length() || text[start] != '0' || isDigit(text[start + 1])) {
            return 0;
        }
        return text[start + 1] == 'D' ? 2 : new String(text, start, 7).equals("0 days ") ? 7 : 0;
    }

    private boolean number(Stamp stamp) {
        int start = at;
        at = DigitRuns.end(chars, at, end);
        int digits = at - start;
        if (!clockRead && digits <= 2 && (peek(0) == ':' || date.isComplete())) {
            at = start;
            return clock(stamp);
        }
        if (date.isComplete()) {
            return clockRead ? detachedFraction(start, stamp) : compactClock(start, stamp);
        }
        if (digits >= 8 && date.isEmpty()) {
            boolean yearFirst = date.addCompact((int) DigitRuns.value(chars, start, start + 8));
            // These lengths are a date with minutes, seconds or a fraction. The others are epoch times.
            boolean runsOn = yearFirst && (digits == 12 || (digits >= 14 && digits % 3 == 2));
            return digits == 8 || (runsOn && compactClock(start + 8, stamp));
        }
        return digits <= 4 && date.addNumber((int) DigitRuns.value(chars, start, at), digits);
    }

    /** Hours and minutes, then perhaps seconds and their fraction. */
    private boolean clock(Stamp stamp) {
        boolean padded = chars[at] == '0' && isDigit(peek(1));
        int hour = twoDigits();
        char separator = peek(0);
        if ((separator != ':' && separator != '.' && separator != '-') || !skip(separator)) {
            return false;
        }
        int minute = twoDigits();
        boolean hasSeconds = skip(separator);
        int second = hasSeconds ? twoDigits() : 0;
        boolean cutShort = padded && !isDigit(chars[at - 2]);
        // Without its seconds, 10.45 is more likely a price than a time.
        clockRead = !cutShort && (hasSeconds || separator == ':');
        return clockRead && stamp.setClock(hour, minute, second, hasSeconds ? fraction() : 0);
    }

    /** HHmm or Hmmss or HHmmss, the last perhaps with its fraction run on. */
    private boolean compactClock(int start, Stamp stamp) {
        int digits = at - start;
        if (digits < 4 || digits == 7 || digits == 8) {
            return false;
        }
        clockRead = true;
        int secondsEnd = start + Math.min(digits, 6);
        long clock = DigitRuns.value(chars, start, secondsEnd) * (digits == 4 ? 100 : 1);
        long micros = digits > 6 ? DigitRuns.fraction(chars, secondsEnd, at, 6) : digits > 4 ? fraction() : 0;
        return stamp.setClock(clock / 10_000, clock / 100 % 100, clock % 100, micros);
    }

    private long fraction() {
        if (!skip('.') && !skip(',') && !(isDigit(peek(3)) && skip(':'))) {
            return 0;
        }
        int start = at;
        at = DigitRuns.end(chars, at, end);
        return DigitRuns.fraction(chars, start, at, 6);
    }

    /** NinjaTrader sets its tenths of a microsecond apart with a space. */
    private boolean detachedFraction(int start, Stamp stamp) {
        stamp.clockMicros += DigitRuns.fraction(chars, start, at, 6);
        return at - start == TICKS_FRACTION_DIGITS && chars[start - 1] == ' ';
    }

    private boolean other(Stamp stamp) {
        char c = chars[at];
        if (clockRead && (c == '+' || c == '-' || c == '−') && (date.isEmpty() || date.isComplete() || isAfterZone())) {
            return offset(stamp);
        }
        if (c == 'Z' && clockRead && at + 1 == end) {
            stamp.offsetSeconds = 0;
        } else if (clockRead && (c == '[' || c == '(') && stamp.statesZone()) {
            // What follows an offset only names it.
            at = end - 1;
        } else if (!isSeparator(c)) {
            return Character.isLetter(c) && word(stamp);
        }
        at++;
        return true;
    }

    private boolean isAfterZone() {
        return chars[at - 1] == ' ' || chars[at - 1] == 'T' || chars[at - 1] == 'C';
    }

    private boolean isSeparator(char c) {
        return switch (c) {
            case ',' -> !isDigit(peek(1)) || date.hasNamedMonth() || date.isComplete();
            case '-', '/', '.', ' ', '_', '[', ']', '(', ')', '\u00A0', '\u202F' -> true;
            case ':' -> date.isComplete() && !clockRead;
            case 'T', 't', 'D' -> date.isComplete() && isDigit(peek(1));
            default -> false;
        };
    }

    private boolean offset(Stamp stamp) {
        int sign = chars[at++] == '+' ? 1 : -1;
        int hours = twoDigits();
        int minutes = skip(':') || isDigit(peek(0)) ? twoDigits() : 0;
        stamp.offsetSeconds = sign * (hours * 3600 + minutes * 60);
        return hours >= 0 && hours <= MAX_OFFSET_HOURS && minutes >= 0 && minutes < 60;
    }

    private boolean word(Stamp stamp) {
        int start = at;
        while (Character.isLetter(peek(0)) || (clockRead && isInsideWord())) {
            at++;
        }
        String word = new String(chars, start, at - start);
        String lowerCase = word.toLowerCase(Locale.ROOT).replace(".", "");
        if (clockRead && (lowerCase.equals("am") || lowerCase.equals("pm"))) {
            return halfOfDay(lowerCase.equals("pm"), stamp);
        }
        if (clockRead && TimeWords.isVagueZone(lowerCase)) {
            stamp.vagueZone = word.toUpperCase(Locale.ROOT);
            return true;
        }
        ZoneId zone = clockRead ? TimeWords.zone(word).orElse(null) : null;
        if (zone != null) {
            stamp.zone = zone;
            stamp.winterOf = TimeWords.regionOfWinterTime(lowerCase).orElse(null);
            return true;
        }
        return TimeWords.isFiller(lowerCase) || date.addMonth(TimeWords.month(lowerCase));
    }

    /** As in {@code a.m.} and {@code America/New_York}. */
    private boolean isInsideWord() {
        return (peek(0) == '/' || peek(0) == '_' || peek(0) == '.') && Character.isLetter(peek(1));
    }

    private static boolean halfOfDay(boolean afternoon, Stamp stamp) {
        long half = Stamp.MICROS_PER_DAY / 2;
        boolean fits = afternoon || stamp.clockMicros < half + Stamp.MICROS_PER_HOUR;
        stamp.clockMicros = stamp.clockMicros % half + (afternoon ? half : 0);
        return fits;
    }

    /** Reads one or two digits. Returns -1 if there are none. */
    private int twoDigits() {
        if (!isDigit(peek(0))) {
            return -1;
        }
        int value = chars[at++] - '0';
        return isDigit(peek(0)) ? value * 10 + (chars[at++] - '0') : value;
    }

    /** Steps over this character if a digit follows it. */
    private boolean skip(char separator) {
        boolean found = peek(0) == separator && isDigit(peek(1));
        if (found) {
            at++;
        }
        return found;
    }

    private char peek(int ahead) {
        return at + ahead < end ? chars[at + ahead] : '\0';
    }
}
