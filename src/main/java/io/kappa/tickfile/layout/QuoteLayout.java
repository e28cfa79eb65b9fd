package io.kappa.tickfile.layout;

import io.kappa.model.OptionType;
import io.kappa.text.Numbers;
import io.kappa.tickfile.table.Cells;
import io.kappa.tickfile.table.DecimalMark;
import io.kappa.tickfile.table.Dialect;
import io.kappa.tickfile.table.Row;
import io.kappa.tickfile.time.DayOrder;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Where a table of option quotes has what. {@link QuoteDetection} works it out.
 *
 * @param options one for each option in a row: two where a call and a put stand side by side
 * @param hasIndexPrice whether the spot's column is named as an index's, and so holds no forwards
 * @param dayOrder of the expiries, or null if nothing settles it
 * @param strikes some of them, which show their scale
 */
public record QuoteLayout(
        Dialect dialect,
        RowShape shape,
        QuoteTimes times,
        DecimalMark mark,
        List<OptionCells> options,
        Map<OptionColumn, Integer> columns,
        boolean hasIndexPrice,
        Unstated unstated,
        @Nullable DayOrder dayOrder,
        List<Double> strikes) {
    public static final int NO_COLUMN = -1;

    /** The columns of one option in a row. {@code type} is null unless its place in the row gives it. */
    public record OptionCells(
            int bid, int ask, int id, @Nullable OptionType type) {
        /** Side by side, a strike may be listed for one type alone. */
        public boolean isListedIn(Row row) {
            return type == null || id == NO_COLUMN || !row.isEmpty(id);
        }
    }

    /**
     * What the rows lack, and a title, the file's name or a flag gives. Text is empty, and a price NaN, where nothing does.
     *
     * @param underlying a guess, for when there are no ticks to name it
     */
    public record Unstated(String underlying, String expiry, double spot) {}

    public boolean has(OptionColumn column) {
        return columns.containsKey(column);
    }

    public int indexOf(OptionColumn column) {
        return columns.getOrDefault(column, NO_COLUMN);
    }

    /** Empty if the table has no such column. */
    public String cell(Row row, OptionColumn column) {
        return cell(row, indexOf(column));
    }

    public static String cell(Row row, int column) {
        return column == NO_COLUMN ? "" : Cells.unguard(row.text(column));
    }

    /** 0 if it is missing. Throws an {@link IllegalArgumentException} if it is no number. */
    public static double number(Row row, int column, DecimalMark mark) {
        double number = column == NO_COLUMN ? 0 : mark.parse(row, column);
        if (Double.isNaN(number) && !Cells.isMissing(row.text(column))) {
            throw new IllegalArgumentException(Cells.quote(row.text(column)) + " is not a number");
        }
        return Double.isNaN(number) ? 0 : number;
    }

    /** The underlying's price by this row or a title. It is not above 0 if there is none. */
    public double spot(Row row) {
        if (has(OptionColumn.SPOT)) {
            return mark.parse(row, indexOf(OptionColumn.SPOT));
        }
        if (has(OptionColumn.SPOT_BID) && has(OptionColumn.SPOT_ASK)) {
            double bid = mark.parse(row, indexOf(OptionColumn.SPOT_BID));
            double ask = mark.parse(row, indexOf(OptionColumn.SPOT_ASK));
            return bid > 0 && ask > 0 ? (bid + ask) / 2 : Double.NaN;
        }
        return unstated.spot();
    }

    /** Throws an {@link IllegalArgumentException} if the row's cells are too many or too few to trust. */
    public void requireWhole(Row row) {
        if (row.defect() != null
                || row.width() > shape.maxWidth()
                || options.stream().anyMatch(option -> row.size() <= Math.max(option.bid(), option.ask()))) {
            throw new IllegalArgumentException(Objects.requireNonNullElse(
                    row.defect(), "it has " + Numbers.count(row.size(), "cell") + ", unlike the other rows"));
        }
    }
}
