package io.kappa.connect.fix;

import io.kappa.calendar.Micros;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;

/** Reads FIX's dates and times, which are all in UTC. */
final class FixTimes {
    static final long HOUR_MICROS = 60 * Micros.PER_MINUTE;
    static final long DAY_MICROS = 24 * HOUR_MICROS;

    private static final Pattern CLOCK =
            Pattern.compile("([01]\\d|2[0-3]):([0-5]\\d):([0-5]\\d|60)(?:\\.(\\d{1,12}))?Z?");
    private static final int DATE_LENGTH = 8;

    private FixTimes() {}

    /** The first of these tags that is there, each a date with a time. */
    static long timestampMicros(Fields fields, int... tags) {
        for (int tag : tags) {
            String text = fields.text(tag);
            if (!text.isEmpty()) {
                return dayMicros(fields, tag) + clockMicros(fields, tag, StringUtils.substring(text, DATE_LENGTH + 1));
            }
        }
        throw new IllegalArgumentException("tag " + tags[tags.length - 1] + " is missing");
    }

    /** A market data entry's own time. Without a date, it is the last such time of day up to {@code latestMicros}. */
    static long entryMicros(Fields entry, long latestMicros) {
        String text = entry.text(Tag.MD_ENTRY_TIME);
        if (text.indexOf('-') == DATE_LENGTH) {
            return timestampMicros(entry, Tag.MD_ENTRY_TIME);
        }
        long clockMicros = clockMicros(entry, Tag.MD_ENTRY_TIME, text);
        return entry.has(Tag.MD_ENTRY_DATE)
                ? dayMicros(entry, Tag.MD_ENTRY_DATE) + clockMicros
                : latestMicros - Math.floorMod(latestMicros - clockMicros, DAY_MICROS);
    }

    static LocalDate date(Fields fields, int tag, String text) {
        try {
            LocalDate date = LocalDate.parse(StringUtils.left(text, DATE_LENGTH), DateTimeFormatter.BASIC_ISO_DATE);
            if (Micros.isInRange(date.toEpochDay() * DAY_MICROS)) {
                return date;
            }
        } catch (DateTimeParseException e) {
            throw fields.malformed(tag, "a date such as 20260302");
        }
        throw fields.malformed(tag, "between the years 1900 and 2200");
    }

    private static long dayMicros(Fields fields, int tag) {
        return date(fields, tag, fields.text(tag)).toEpochDay() * DAY_MICROS;
    }

    private static long clockMicros(Fields fields, int tag, String text) {
        Matcher parts = CLOCK.matcher(text);
        if (!parts.matches()) {
            throw fields.malformed(tag, "a time such as 14:31:07.250");
        }
        String fraction = Objects.requireNonNullElse(parts.group(4), "") + "000000";
        return Long.parseLong(parts.group(1)) * HOUR_MICROS
                + Long.parseLong(parts.group(2)) * Micros.PER_MINUTE
                + Long.parseLong(parts.group(3)) * Micros.PER_SECOND
                + Long.parseLong(fraction, 0, 6, 10);
    }
}
