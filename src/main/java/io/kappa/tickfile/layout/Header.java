package io.kappa.tickfile.layout;

import io.kappa.tickfile.table.Dialect;
import io.kappa.tickfile.table.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds the row that names the columns among a file's titles, and lines its names up with the data. */
final class Header {
    private static final int MAX_TITLE_ROWS = 200;

    /** Titles may hold dates and numbers too, so the search goes on until this many rows look like data. */
    private static final int DATA_ROWS_THAT_END_TITLES = 10;

    private Header() {}

    /** The row with the most known names or, failing that, a row of words right above the data and as wide. */
    static Optional<Row> find(List<Row> head) {
        Row best = null;
        long bestScore = 0;
        int dataRows = 0;
        for (int i = 0; i < Math.min(head.size(), MAX_TITLE_ROWS) && dataRows < DATA_ROWS_THAT_END_TITLES; i++) {
            Row row = head.get(i);
            long score = dataRows == 0 || isOne(row) ? score(row, head.subList(i + 1, head.size())) : 0;
            if (score > bestScore) {
                best = row;
                bestScore = score;
            }
            dataRows += countValues(row) >= 2 && !row.looksLikeComment() ? 1 : 0;
        }
        return Optional.ofNullable(best);
    }

    /** Whether the row holds no data, and a good part of it is names of columns. */
    static boolean isOne(Row row) {
        long known = row.size() <= Sample.MAX_COLUMNS ? countKnownNames(row) : 0;
        return known >= 2 && 3 * known >= row.width() && countValues(row) == 0;
    }

    private static long countValues(Row row) {
        return row.cells().stream().filter(cell -> Content.of(cell).isValue()).count();
    }

    private static long score(Row row, List<Row> following) {
        long known = countKnownNames(row);
        long values = countValues(row);
        if (row.width() < 2
                || (values > 0
                        && (known < 2 * values
                                || row.cells().stream().map(Content::of).anyMatch(Content::isTime)))) {
            return 0;
        }
        Optional<Row> data =
                following.stream().filter(next -> countValues(next) > 0).findFirst();
        boolean asWide = data.isPresent() && data.get().size() == row.size();
        if (row.looksLikeComment() ? !isOne(row) : known < 2 && !asWide) {
            return 0;
        }
        return 4 * known + (asWide ? 2 : 0) + (row.looksLikeComment() ? 0 : 1);
    }

    /** Single letters are names only in one another's company: "a" is more often a word. */
    private static long countKnownNames(Row row) {
        boolean terse = row.cells().stream().allMatch(cell -> cell.length() <= 3);
        return row.cells().stream()
                .filter(cell ->
                        (terse || cell.length() > 1) && RankedRole.of(cell).isPresent())
                .count();
    }

    /** A name for each column of the data. Empty if a space-aligned header cannot be matched with them. */
    static List<String> align(Row header, Dialect dialect, List<Row> rows, int width) {
        List<Column> columns =
                IntStream.range(0, width).mapToObj(i -> new Column(i, "", rows)).toList();
        if (dialect != Dialect.SPACE) {
            return fill(header.cells().subList(0, header.width()), columns);
        }
        String line = header.raw().replaceFirst("^\\s*(#|//)", "").strip();
        for (String gap : List.of("\\s{2,}|\\t", "\\s+")) {
            List<String> names = fill(List.of(line.replace("\"", "").split(gap, -1)), columns);
            if (names.size() == width) {
                return names;
            }
        }
        // Rows may stop short of the header, if a last column is optional.
        boolean allKnown = countKnownNames(header) == header.size();
        return allKnown && header.size() > width ? header.cells() : List.of();
    }

    /** Adds the names that headers leave out: that of a data frame's index, and of a time's later pieces. */
    private static List<String> fill(List<String> given, List<Column> columns) {
        List<String> names = new ArrayList<>(given);
        if (names.size() < columns.size() && isIndex(columns.get(0))) {
            names.add(0, "");
        }
        for (int i = 1; i <= names.size() && names.size() < columns.size(); i++) {
            Column previous = columns.get(i - 1);
            boolean clockOfDate = previous.holds(Content.DATE)
                    && columns.get(i).holds(Content.CLOCK)
                    && (i == names.size() || !new Column(i, names.get(i), List.of()).isNamed(Role.TIME));
            if (clockOfDate || (previous.holds(Content.CLOCK) && TimeColumns.isSuffix(columns.get(i)))) {
                names.add(i, "");
            }
        }
        return names;
    }

    private static boolean isIndex(Column column) {
        double[] numbers = column.numbers();
        return column.holds(Content.NUMBER)
                && IntStream.range(1, numbers.length).allMatch(i -> numbers[i] == numbers[i - 1] + 1)
                && numbers[0] <= 1;
    }
}
