package io.kappa.tickfile.layout;

import io.kappa.tickfile.table.Row;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Tells a file's rows of data from the text around them.
 *
 * @param headerLine 0 if there is no header
 * @param usualSize the number of cells below which a row may have been cut short
 * @param maxWidth the number of cells above which a row's columns may have shifted
 */
public record RowShape(long headerLine, List<String> header, int usualSize, int maxWidth, boolean hasComments) {
    private static final Pattern WORD_OR_RULE = Pattern.compile("\\p{L}{3}|^\\D*$");
    /** The header of a data frame whose columns have no names, and a database's count of the rows. */
    private static final Pattern FRAME = Pattern.compile("\\W0(\\W\\d){0,9}|[(\\[]?\\d+ rows?\\b.*");

    private static final Pattern SUM = Pattern.compile(
            "(grand |sub)?(totals?|sum|summe|count|rows|records|average|mean|end)\\b", Pattern.CASE_INSENSITIVE);

    /** A size that one row in ten has is taken for the file's habit rather than for damage. */
    static RowShape of(Optional<Row> header, List<Row> data, int commonestSize, int namedColumns) {
        int[] sizes = data.stream().mapToInt(Row::size).sorted().toArray();
        int outliers = Math.max(2, sizes.length / 10);
        boolean enough = sizes.length > 2 * outliers;
        int widest = enough ? sizes[sizes.length - 1 - outliers] : commonestSize;
        return new RowShape(
                header.map(Row::line).orElse(0L),
                header.map(Row::cells).orElse(List.of()),
                enough ? sizes[outliers] : commonestSize,
                namedColumns > 0 ? Math.max(namedColumns, header.map(Row::size).orElse(0)) : widest,
                data.stream().noneMatch(Row::looksLikeComment));
    }

    public boolean isTitleOrComment(Row row) {
        return row.line() <= headerLine || (hasComments && row.looksLikeComment());
    }

    /** Whether this is the header again, as in files that were joined. */
    public boolean repeatsHeader(Row row) {
        return String.join(",", row.cells()).equalsIgnoreCase(String.join(",", header));
    }

    /** Whether the row names the columns afresh. */
    public boolean isAnotherHeader(Row row) {
        return row.size() >= usualSize && Header.isOne(row);
    }

    /** Whether the row names columns, however many. */
    public static boolean isHeader(Row row) {
        return Header.isOne(row);
    }

    /** Whether a row that is no tick reads like a title or a trailer, rather than like a tick gone wrong. */
    public boolean isProse(Row row) {
        String first =
                row.cells().stream().filter(cell -> !cell.isEmpty()).findFirst().orElse("");
        if (SUM.matcher(first).lookingAt() || FRAME.matcher(row.raw()).matches()) {
            return true;
        }
        return !isLikeData(row)
                && !first.startsWith("{")
                && !Content.of(first).isValue()
                && WORD_OR_RULE.matcher(first).find();
    }

    /** A sentence with a number in it can have just as many words as a space-separated row has cells. */
    private boolean isLikeData(Row row) {
        boolean sentence = String.join(" ", row.cells()).equals(row.raw().strip());
        return row.width() >= usualSize
                && row.width() <= maxWidth
                && row.cells().stream()
                        .map(Content::of)
                        .anyMatch(content -> sentence ? content.isTime() : content.isValue());
    }
}
