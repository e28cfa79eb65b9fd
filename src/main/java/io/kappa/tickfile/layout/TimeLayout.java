package io.kappa.tickfile.layout;

import static java.util.stream.Collectors.joining;

import io.kappa.tickfile.table.Row;
import io.kappa.tickfile.time.Stamp;
import io.kappa.tickfile.time.TimePart;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where and how a file writes its times.
 *
 * @param headerZone the zone that the header states
 * @param titleZone the zone that a title or the file's name mentions
 */
public record TimeLayout(
        TimePart part,
        Extent extent,
        List<Integer> columns,
        @Nullable ZoneId headerZone,
        @Nullable ZoneId titleZone,
        String description) {
    /** How much of a time the rows hold. */
    public enum Extent {
        DATE_AND_CLOCK,
        /** One date and clock for each day, which may be no more than some zone's midnight. */
        DAILY_STAMP,
        /** The date comes from elsewhere. */
        CLOCK,
        /** Daily prices, which belong to the session's close. */
        DATE
    }

    /** The zone of times that state none, or null for the calendar's. The user's word beats a title, but not the header. */
    public @Nullable ZoneId zone(@Nullable ZoneId stated) {
        return headerZone != null ? headerZone : stated != null ? stated : titleZone;
    }

    /** Fills the stamp from the row. Returns false if the row has no valid time. */
    public boolean read(Row row, Stamp stamp) {
        stamp.clear();
        return part.read(row, stamp) && stamp.hasDate();
    }

    /** The time as the row writes it. */
    public String text(Row row) {
        return columns.stream().sorted().map(row::text).collect(joining(" ")).strip();
    }
}
