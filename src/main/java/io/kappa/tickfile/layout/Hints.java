package io.kappa.tickfile.layout;

import io.kappa.tickfile.table.DecimalMark;
import io.kappa.tickfile.time.DayOrder;
import io.kappa.tickfile.time.TimeFormat;
import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about a file's layout. Whatever is null is left to detection.
 *
 * @param date the date of times that state none
 * @param priceScale what the file's prices are divided by
 * @param keepFlagged whether to keep trades that the vendor marks as cancelled, suspicious or off the market
 * @param wantsMids whether a file with both trades and quotes gives the mids of its quotes
 */
public record Hints(
        ColumnChoice columns,
        @Nullable TimeFormat timeFormat,
        @Nullable LocalDate date,
        @Nullable DayOrder dayOrder,
        @Nullable DecimalMark decimalMark,
        @Nullable Double priceScale,
        boolean keepFlagged,
        @Nullable Boolean wantsMids) {
    public static final Hints NONE = new Hints(ColumnChoice.NONE, null, null, null, null, null, false);

    /** Takes the trades of a file that has any. */
    public Hints(
            ColumnChoice columns,
            @Nullable TimeFormat timeFormat,
            @Nullable LocalDate date,
            @Nullable DayOrder dayOrder,
            @Nullable DecimalMark decimalMark,
            @Nullable Double priceScale,
            boolean keepFlagged) {
        this(columns, timeFormat, date, dayOrder, decimalMark, priceScale, keepFlagged, null);
    }
}
