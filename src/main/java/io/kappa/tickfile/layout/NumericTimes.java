package io.kappa.tickfile.layout;

import static io.kappa.tickfile.time.NumericTime.CLOCK_MIN;
import static io.kappa.tickfile.time.NumericTime.CLOCK_MS;
import static io.kappa.tickfile.time.NumericTime.CLOCK_NS;
import static io.kappa.tickfile.time.NumericTime.CLOCK_S;
import static io.kappa.tickfile.time.NumericTime.CLOCK_US;
import static io.kappa.tickfile.time.NumericTime.DAY_MS;
import static io.kappa.tickfile.time.NumericTime.DAY_NS;
import static io.kappa.tickfile.time.NumericTime.DAY_S;
import static io.kappa.tickfile.time.NumericTime.DAY_US;

import io.kappa.KappaException;
import io.kappa.calendar.Micros;
import io.kappa.tickfile.time.NumericTime;
import io.kappa.tickfile.time.Stamp;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;

/**
 * Tells what a column of numbers counts. 93000 is a clock, and 34200 the same time in seconds since midnight: only a
 * whole file can tell the two kinds apart, by whether its minutes and seconds ever pass 59.
 */
final class NumericTimes {
    private static final List<NumericTime> CLOCKS = List.of(CLOCK_S, CLOCK_MS, CLOCK_US, CLOCK_NS);
    private static final List<NumericTime> COUNTS = List.of(DAY_S, DAY_MS, DAY_US, DAY_NS);
    private static final int MAX_DIGITS = 15;

    /** A count that passed for a clock in this many different minutes would be a rare accident. */
    private static final int CONVINCING_MINUTES = 12;

    private final Sample sample;
    private final Column column;
    private final Stamp stamp = new Stamp();
    private final long[] valuesByDigits = new long[MAX_DIGITS + 1];
    private final BitSet clockMinutes = new BitSet();
    private long total;
    private long clocks;
    private long counts;
    private boolean zeroPadded;

    private NumericTimes(Sample sample, Column column) {
        this.sample = sample;
        this.column = column;
    }

    static NumericTime detect(Sample sample, Column column, boolean dateIsKnown) {
        if (column.mostly(value -> value.matches("6[2-5]\\d{16}"))) {
            // Data from 1990 has whole seconds at best.
            if (column.values().stream().allMatch(value -> value.endsWith("000000000"))) {
                throw new NumericTimes(sample, column)
                        .unclear("could be .NET ticks or nanoseconds in 1990", "dotnet or epoch-ns");
            }
            return NumericTime.DOTNET;
        }
        if (column.holds(Content.EPOCH)) {
            return NumericTime.EPOCH;
        }
        if (Lean.hasName(sample) || Lean.hasTickColumns(sample)) {
            return DAY_MS;
        }
        if (Lobster.wrote(sample)) {
            return DAY_S;
        }
        NumericTimes times = new NumericTimes(sample, column);
        if (column.mostly(value -> value.matches("\\d[.,]\\d*E\\+\\d+"))) {
            throw sample.doubt(
                    "the time " + column.example() + " has lost its digits to a spreadsheet",
                    "Use the original file, or format the column as a whole number before saving it.");
        }
        return times.isSpreadsheetDays(dateIsKnown) ? NumericTime.EXCEL : times.timeOfDay();
    }

    /** 45293.396 could also be seconds since midnight, but those do not fall on whole seconds when taken for days. */
    private boolean isSpreadsheetDays(boolean dateIsKnown) {
        if (column.mostly(value -> value.matches("0[.,]\\d{4,}"))) {
            return dateIsKnown;
        }
        if (!column.mostly(value -> value.matches("[2-6]\\d{4}([.,]\\d+)?")) || column.isWhole()) {
            return false;
        }
        return column.name().toLowerCase(Locale.ROOT).contains("dat")
                || column.mostly(
                        value -> value.length() > 11 && !value.matches("\\d+[.,]0+") && isOnWholeSecond(value));
    }

    private static boolean isOnWholeSecond(String days) {
        return NumericTime.EXCEL
                .parse(days)
                .filter(stamp -> (stamp.clockMicros() + 5_000) % Micros.PER_SECOND <= 10_000)
                .isPresent();
    }

    private NumericTime timeOfDay() {
        sample.scan(column, this::countDigits);
        int digits = usualMostDigits();
        if (digits < 3) {
            throw unclear("is not a time that kappa can place", "epoch-s, day-s or excel");
        }
        int unit = Math.max(0, digits - 4) / 3;
        NumericTime clock = digits <= 4 ? CLOCK_MIN : CLOCKS.get(unit);
        NumericTime count = COUNTS.get(unit);
        sample.scan(column, value -> weigh(value, clock, count));
        boolean clockFits = fits(clocks);
        // With fewer digits, a count would not reach past three in the morning.
        boolean countFits = fits(counts) && digits % 3 == 2 && !zeroPadded;
        if (clockFits && (!countFits || clockMinutes.cardinality() >= CONVINCING_MINUTES)) {
            return clock;
        }
        if (countFits && !clockFits) {
            return count;
        }
        throw clockFits
                ? unclear("could be " + clock + " or " + count, clock.keyword() + " or " + count.keyword())
                : unclear("is not a time that kappa can place", "epoch-s, day-ms, clock-s or excel");
    }

    private void countDigits(String value) {
        int digits = 0;
        while (digits < value.length() && Character.isDigit(value.charAt(digits))) {
            digits++;
        }
        if (digits > 0) {
            total++;
            valuesByDigits[Math.min(digits, MAX_DIGITS)]++;
            zeroPadded |= digits > 1 && value.charAt(0) == '0';
        }
    }

    /** The most digits that more than the odd bad row has. */
    private int usualMostDigits() {
        int digits = MAX_DIGITS;
        while (digits > 0 && valuesByDigits[digits] <= total / 100) {
            digits--;
        }
        return digits;
    }

    private void weigh(String value, NumericTime clock, NumericTime count) {
        char[] chars = value.toCharArray();
        if (clock.parse(chars, 0, chars.length, stamp)) {
            clocks++;
            clockMinutes.set((int) (stamp.clockMicros() / Micros.PER_MINUTE));
        }
        counts += count.parse(chars, 0, chars.length, stamp) ? 1 : 0;
    }

    private boolean fits(long valid) {
        return total - valid <= total / 20;
    }

    private KappaException unclear(String problem, String formats) {
        return sample.doubt(
                column.example() + " in " + column.label() + " " + problem,
                "Say what it counts with --time-format, such as " + formats + ", or name the time with --columns.");
    }
}
