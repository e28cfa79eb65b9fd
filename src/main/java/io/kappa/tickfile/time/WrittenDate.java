package io.kappa.tickfile.time;

import org.jspecify.annotations.Nullable;

/** Collects the numbers and the month's name of a date as they are met, and then decides which is which. */
final class WrittenDate {
    private static final int FIRST_YEAR_OF_TWO_DIGITS = 1970;

    private final int[] numbers = new int[3];
    private @Nullable DayOrder dayOrder;
    private int count;
    private int namedMonth;
    private int fullYearIndex;
    private int lastDigitCount;

    static int fullYear(int twoDigits) {
        return FIRST_YEAR_OF_TWO_DIGITS + Math.floorMod(twoDigits - FIRST_YEAR_OF_TWO_DIGITS, 100);
    }

    void clear(@Nullable DayOrder orderOfNext) {
        dayOrder = orderOfNext;
        count = 0;
        namedMonth = 0;
        fullYearIndex = -1;
    }

    boolean isEmpty() {
        return count == 0 && namedMonth == 0;
    }

    boolean isComplete() {
        return count == (namedMonth == 0 ? 3 : 2);
    }

    boolean addNumber(int value, int digitCount) {
        if (digitCount == 4) {
            fullYearIndex = count;
        }
        numbers[count++] = value;
        lastDigitCount = digitCount;
        return digitCount != 3;
    }

    /** Eight digits with the year at either end, as no month is 19 or 20. Returns whether the year comes first. */
    boolean addCompact(int digits) {
        int middle = digits / 100 % 100;
        boolean yearFirst = middle != 19 && middle != 20;
        if (yearFirst) {
            addNumber(digits / 10_000, 4);
            addNumber(middle, 2);
            addNumber(digits % 100, 2);
        } else {
            addNumber(digits / 1_000_000, 2);
            addNumber(digits / 10_000 % 100, 2);
            addNumber(digits % 10_000, 4);
        }
        return yearFirst;
    }

    boolean hasNamedMonth() {
        return namedMonth != 0;
    }

    boolean addMonth(int month) {
        boolean fits = month > 0 && namedMonth == 0 && count < 3;
        namedMonth = month;
        return fits;
    }

    boolean writeTo(Stamp stamp) {
        if (!isComplete()) {
            return false;
        }
        if (fullYearIndex == 0) {
            return stamp.setDate(numbers[0], namedMonth == 0 ? numbers[1] : namedMonth, numbers[count - 1]);
        }
        int year = lastDigitCount == 2 ? fullYear(numbers[count - 1]) : numbers[count - 1];
        if (namedMonth != 0) {
            return stamp.setDate(year, namedMonth, numbers[0]);
        }
        if (dayOrder == null && numbers[0] != numbers[1] && Math.max(numbers[0], numbers[1]) <= 12) {
            return false;
        }
        boolean dayFirst = dayOrder == null ? numbers[0] > 12 : dayOrder == DayOrder.DAY_FIRST;
        return dayFirst ? stamp.setDate(year, numbers[1], numbers[0]) : stamp.setDate(year, numbers[0], numbers[1]);
    }
}
