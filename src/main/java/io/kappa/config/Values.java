package io.kappa.config;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads quantities as people type them, in flags and in settings. A mistake throws a {@link MalformedTextException}. */
public final class Values {
    private static final Pattern NUMBER_AND_UNIT =
            Pattern.compile("([+-]?(?:\\d{1,18}(?:\\.\\d{0,30})?|\\.\\d{1,30})(?:e[+-]?\\d{1,3})?)\\s*([a-z%]*)");

    private Values() {}

    /** A length of time, such as {@code 250ms}, {@code 2min} or {@code 7d}. A bare number is seconds. */
    public static Duration duration(String text) {
        String expected = "a length of time, such as 250ms, 30s, 2min, 1h or 7d";
        Matcher parts = split(text, expected);
        long unitNanos = switch (parts.group(2)) {
            case "ms" -> 1_000_000L;
            case "", "s", "sec", "second", "seconds" -> 1_000_000_000L;
            case "m", "min", "minute", "minutes" -> 60_000_000_000L;
            case "h", "hour", "hours" -> 3_600_000_000_000L;
            case "d", "day", "days" -> 86_400_000_000_000L;
            default -> throw new MalformedTextException(expected);
        };
        double nanos = Double.parseDouble(parts.group(1)) * unitNanos;
        if (nanos < 0 || nanos >= (double) Long.MAX_VALUE) {
            throw new MalformedTextException(expected);
        }
        return Duration.ofNanos(Math.round(nanos));
    }

    /** A fraction, written as {@code 0.3} or {@code 30%}. */
    public static double fraction(String text) {
        String expected = "a fraction, such as 0.3 or 30%";
        Matcher parts = split(text, expected);
        BigDecimal number = new BigDecimal(parts.group(1));
        return switch (parts.group(2)) {
            case "" -> number.doubleValue();
            case "%" -> number.movePointLeft(2).doubleValue();
            default -> throw new MalformedTextException(expected);
        };
    }

    /** Splits the text into a number (group 1) and its unit in lower case (group 2). */
    public static Matcher split(String text, String expected) {
        Matcher parts = NUMBER_AND_UNIT.matcher(text.strip().toLowerCase(Locale.ROOT));
        require(parts.matches(), expected);
        return parts;
    }

    /** A length of time between two others, which are written as users write them. */
    static Duration duration(String text, String least, String most) {
        Duration value = duration(text);
        require(
                value.compareTo(duration(least)) >= 0 && value.compareTo(duration(most)) <= 0,
                "a length of time from " + least + " to " + most);
        return value;
    }

    static double number(String text, double least, double most, String expected) {
        Matcher parts = split(text, expected);
        double value = Double.parseDouble(parts.group(1));
        require(parts.group(2).isEmpty() && value >= least && value <= most, expected);
        return value;
    }

    static int wholeNumber(String text, int least, int most) {
        return wholeNumber(text, least, most, "a whole number from " + least + " to " + most);
    }

    /** Refuses 50.000, which is fifty in some countries and fifty thousand in others. */
    static int wholeNumber(String text, int least, int most, String expected) {
        require(!text.contains("."), expected);
        double value = number(text, least, most, expected);
        require(value == Math.rint(value), expected);
        return (int) value;
    }

    static boolean yesOrNo(String text) {
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on", "1" -> true;
            case "false", "no", "off", "0" -> false;
            default -> throw new MalformedTextException("true or false");
        };
    }

    /** A constant by its name, in any case. */
    static <E extends Enum<E>> E oneOf(String text, E[] constants) {
        return Arrays.stream(constants)
                .filter(constant -> constant.name().equalsIgnoreCase(text))
                .findFirst()
                .orElseThrow(() -> new MalformedTextException("one of "
                        + Arrays.stream(constants)
                                .map(constant -> constant.name().toLowerCase(Locale.ROOT))
                                .collect(Collectors.joining(", "))));
    }

    /** A size from 1 KB to 1 GB. As in Kafka's own limits, a kilobyte is 1024 bytes. */
    static int bytes(String text) {
        String expected = "a size from 1KB to 1GB, such as 512KB or 4MB";
        Matcher parts = split(text, expected);
        int unit = switch (parts.group(2)) {
            case "", "b" -> 1;
            case "k", "kb", "kib" -> 1 << 10;
            case "m", "mb", "mib" -> 1 << 20;
            case "g", "gb", "gib" -> 1 << 30;
            default -> throw new MalformedTextException(expected);
        };
        double bytes = Double.parseDouble(parts.group(1)) * unit;
        require(bytes >= 1 << 10 && bytes <= 1 << 30, expected);
        return (int) bytes;
    }

    static void require(boolean condition, String expected) {
        if (!condition) {
            throw new MalformedTextException(expected);
        }
    }
}
