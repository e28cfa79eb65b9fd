package io.kappa.tickfile.time;

import io.kappa.calendar.Micros;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.regex.Pattern;

/** Times that are written as one number. */
public enum NumericTime implements TimeFormat {
    /** Each value's size tells its unit. That is certain from 1973 to 2200, as the units lie a thousandfold apart. */
    EPOCH(Origin.EPOCH, 0, "epoch time"),
    EPOCH_S(Origin.EPOCH, 0, "epoch seconds"),
    EPOCH_MS(Origin.EPOCH, 3, "epoch milliseconds"),
    EPOCH_US(Origin.EPOCH, 6, "epoch microseconds"),
    EPOCH_NS(Origin.EPOCH, 9, "epoch nanoseconds"),
    /** Tenths of a microsecond since the year 1, on the local clock. */
    DOTNET(Origin.YEAR_ONE, 7, ".NET ticks"),
    DAY_S(Origin.MIDNIGHT, 0, "seconds since midnight"),
    DAY_MS(Origin.MIDNIGHT, 3, "milliseconds since midnight"),
    DAY_US(Origin.MIDNIGHT, 6, "microseconds since midnight"),
    DAY_NS(Origin.MIDNIGHT, 9, "nanoseconds since midnight"),
    CLOCK_MIN(Origin.CLOCK, 0, "HHmm"),
    CLOCK_S(Origin.CLOCK, 0, "HHmmss"),
    CLOCK_MS(Origin.CLOCK, 3, "HHmmss and milliseconds"),
    CLOCK_US(Origin.CLOCK, 6, "HHmmss and microseconds"),
    CLOCK_NS(Origin.CLOCK, 9, "HHmmss and nanoseconds"),
    /** Days since 1899-12-30, or a fraction of a day alone. A spreadsheet keeps them to the millisecond. */
    EXCEL(Origin.SPREADSHEET, 0, "spreadsheet days");

    private enum Origin {
        EPOCH,
        YEAR_ONE,
        MIDNIGHT,
        CLOCK,
        SPREADSHEET
    }

    private static final long SPREADSHEET_DAY_OF_1970 = 25_569;
    private static final long YEAR_ONE_MICROS = -62_135_596_800L * Micros.PER_SECOND;
    private static final int MAX_WHOLE_DIGITS = 11;

    /** A spreadsheet that shows 1.70421E+12 has dropped the digits that tell one tick from the next. */
    private static final Pattern FULL_SCIENTIFIC =
            Pattern.compile("\\d\\.(\\d{7,20}[eE]\\+?|\\d{1,6}(e\\+?|E))\\d{1,2}");

    private static final Pattern GROUPED = Pattern.compile("\\d{1,3}([,.'\\h])\\d{3}(\\1\\d{3}){1,5}");

    private final Origin origin;
    private final int subsecondDigits;
    private final String description;

    NumericTime(Origin origin, int subsecondDigits, String description) {
        this.origin = origin;
        this.subsecondDigits = subsecondDigits;
        this.description = description;
    }

    /** The format's name on the command line. */
    public String keyword() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    @Override
    public String toString() {
        return description;
    }

    @Override
    public boolean parse(char[] text, int start, int end, Stamp stamp) {
        int point = DigitRuns.end(text, start, end);
        if (point < end
                && !((text[point] == '.' || text[point] == ',') && DigitRuns.end(text, point + 1, end) == end)) {
            return parseReformatted(new String(text, start, end - start), stamp);
        }
        int secondsEnd = point - (this == EPOCH ? epochSubsecondDigits(point - start) : subsecondDigits);
        if (point == start || secondsEnd - start > MAX_WHOLE_DIGITS) {
            return false;
        }
        long whole = DigitRuns.value(text, start, secondsEnd);
        if (origin == Origin.SPREADSHEET) {
            return spreadsheetDays(whole, DigitRuns.fraction(text, point + 1, end, 12) / 1e12, stamp);
        }
        long micros = 0;
        for (int place = secondsEnd; place < secondsEnd + 6; place++) {
            int at = place < point ? place : place + 1;
            micros = micros * 10 + (at >= start && at < end ? text[at] - '0' : 0);
        }
        return write(whole, micros, stamp);
    }

    private static int epochSubsecondDigits(int digits) {
        return Math.min(9, Math.max(0, digits - 9) / 3 * 3);
    }

    private boolean write(long whole, long micros, Stamp stamp) {
        long total = whole * Micros.PER_SECOND + micros;
        if (origin == Origin.EPOCH) {
            stamp.setInstant(total);
            return total <= Micros.LATEST && (this != EPOCH || whole >= 100_000_000);
        }
        if (origin == Origin.YEAR_ONE) {
            stamp.setInstant(total + YEAR_ONE_MICROS);
            stamp.offsetSeconds = Stamp.NO_OFFSET;
            return true;
        }
        if (origin == Origin.MIDNIGHT) {
            stamp.setClock(total);
            return total <= Stamp.MICROS_PER_DAY;
        }
        return this == CLOCK_MIN
                ? micros == 0 && stamp.setClock(whole / 100, whole % 100, 0, 0)
                : stamp.setClock(whole / 10_000, whole / 100 % 100, whole % 100, micros);
    }

    private static boolean spreadsheetDays(long days, double fraction, Stamp stamp) {
        if (days == 0 || fraction > 0) {
            stamp.setClock(Math.round(fraction * Stamp.MICROS_PER_DAY / 1000) * 1000);
        }
        if (days > 0) {
            stamp.setEpochDay(days - SPREADSHEET_DAY_OF_1970);
        }
        return days < 200_000;
    }

    /** A number as a spreadsheet or a data frame has dressed it. */
    private boolean parseReformatted(String text, Stamp stamp) {
        String plain;
        if (FULL_SCIENTIFIC.matcher(text).matches()) {
            plain = new BigDecimal(text).toPlainString();
        } else if (GROUPED.matcher(text).matches()) {
            plain = text.replaceAll("\\D", "");
        } else {
            return false;
        }
        return parse(plain.toCharArray(), 0, plain.length(), stamp);
    }
}
