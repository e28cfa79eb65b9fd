package io.kappa.tickfile.time;

import static io.kappa.tickfile.time.DigitRuns.isDigit;

import io.kappa.calendar.Micros;
import java.util.Arrays;

/** A short cut for the commonest times: {@code yyyy-MM-ddTHH:mm:ss}, a fraction, and {@code Z} or {@code +HH:mm}. Not thread-safe. */
final class IsoTime {
    private static final int CHARS_TO_MINUTES = 17;
    private static final int CHARS_TO_SECONDS = 19;
    private static final int OFFSET_CHARS = 6;
    private static final int MAX_OFFSET_HOURS = 14;
    private static final int[] MICROS_BY_PLACE = {100_000, 10_000, 1_000, 100, 10, 1};

    /** Negative still when it is one half of a year. */
    private static final int NOT_DIGITS = -10_000;

    // Most rows share their minute with the one before, and it is then not read again.
    private final char[] minuteText = "1970-01-01T00:00:".toCharArray();
    private long minuteEpochDay;
    private long minuteClockMicros;

    /** False leaves the text to {@link TimeScanner}, which reads the same and much more. */
    boolean parse(char[] text, int start, int end, Stamp stamp) {
        if (end - start < CHARS_TO_SECONDS
                || !(Arrays.equals(text, start, start + CHARS_TO_MINUTES, minuteText, 0, CHARS_TO_MINUTES)
                        || readMinute(text, start, stamp))) {
            return false;
        }
        int second = pair(text, start + CHARS_TO_MINUTES);
        if (second < 0 || second > 59) {
            return false;
        }
        int at = start + CHARS_TO_SECONDS;
        int micros = 0;
        if (at + 1 < end && text[at] == '.' && isDigit(text[at + 1])) {
            for (int place = 0; ++at < end && isDigit(text[at]); place++) {
                micros += place < MICROS_BY_PLACE.length ? MICROS_BY_PLACE[place] * (text[at] - '0') : 0;
            }
        }
        stamp.setEpochDay(minuteEpochDay);
        stamp.setClock(minuteClockMicros + second * Micros.PER_SECOND + micros);
        return at == end || offset(text, at, end, stamp);
    }

    private boolean readMinute(char[] text, int start, Stamp stamp) {
        int hour = pair(text, start + 11);
        boolean isValid = text[start + 4] == '-'
                && text[start + 7] == '-'
                && (text[start + 10] == 'T' || text[start + 10] == ' ')
                && text[start + 13] == ':'
                && text[start + 16] == ':'
                && hour < 24
                && stamp.setDate(
                        pair(text, start) * 100 + pair(text, start + 2), pair(text, start + 5), pair(text, start + 8))
                && stamp.setClock(hour, pair(text, start + 14), 0, 0);
        if (isValid) {
            System.arraycopy(text, start, minuteText, 0, CHARS_TO_MINUTES);
            minuteEpochDay = stamp.epochDay;
            minuteClockMicros = stamp.clockMicros;
        }
        return isValid;
    }

    private static boolean offset(char[] text, int at, int end, Stamp stamp) {
        if (end - at == 1 && text[at] == 'Z') {
            stamp.offsetSeconds = 0;
            return true;
        }
        if (end - at != OFFSET_CHARS || (text[at] != '+' && text[at] != '-') || text[at + 3] != ':') {
            return false;
        }
        int hours = pair(text, at + 1);
        int minutes = pair(text, at + 4);
        stamp.offsetSeconds = (text[at] == '+' ? 60 : -60) * (hours * 60 + minutes);
        return hours >= 0 && hours <= MAX_OFFSET_HOURS && minutes >= 0 && minutes < 60;
    }

    private static int pair(char[] text, int at) {
        return isDigit(text[at]) && isDigit(text[at + 1]) ? (text[at] - '0') * 10 + (text[at + 1] - '0') : NOT_DIGITS;
    }
}
