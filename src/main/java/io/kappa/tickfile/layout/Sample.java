package io.kappa.tickfile.layout;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;

import io.kappa.KappaException;
import io.kappa.tickfile.table.Cells;
import io.kappa.tickfile.table.DecodedFile;
import io.kappa.tickfile.table.Dialect;
import io.kappa.tickfile.table.Row;
import io.kappa.tickfile.table.RowReader;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A file's first rows in one dialect, sorted into titles, header and columns of data. */
final class Sample {
    static final int MAX_COLUMNS = 1000;

    private static final int MAX_LISTED_COLUMNS = 20;

    private final DecodedFile file;
    private final FileName name;
    private final Dialect dialect;
    private final List<Row> head;
    private final List<Row> rows;
    private final List<Column> columns;
    private final RowShape shape;

    Sample(DecodedFile file, Dialect dialect) {
        this.file = file;
        this.dialect = dialect;
        name = new FileName(file.name());
        head = file.head(dialect);
        if (usualSize(head, 0) > MAX_COLUMNS) {
            throw new KappaException(file.name() + ":" + head.get(0).line() + ": the rows have more than the limit of "
                    + MAX_COLUMNS + " columns. Save the file with one tick to a line.");
        }
        Optional<Row> header = dialect.hasKeys() ? Optional.empty() : Header.find(head);
        long headerLine = header.map(Row::line).orElse(0L);
        List<Row> data = dataRows(headerLine);
        int size = usualSize(data, header.map(Row::size).orElse(0));
        rows = data.stream().filter(row -> row.size() == size).toList();
        int width = rows.stream().mapToInt(Row::width).max().orElse(0);
        List<String> names =
                header.map(row -> Header.align(row, dialect, rows, width)).orElseGet(this::keys);
        columns = IntStream.range(0, Math.min(MAX_COLUMNS, Math.max(width, names.size())))
                .mapToObj(i -> new Column(i, i < names.size() ? names.get(i) : "", rows))
                .toList();
        shape = RowShape.of(header, data, size, names.isEmpty() ? 0 : columns.size());
        if (!names.isEmpty() && columns.size() > names.size() && dialect == Dialect.COMMA) {
            refuseSplitNumbers(names.size());
        }
    }

    DecodedFile file() {
        return file;
    }

    FileName name() {
        return name;
    }

    Dialect dialect() {
        return dialect;
    }

    RowShape shape() {
        return shape;
    }

    /** The rows that look like data and have the usual number of cells. */
    List<Row> rows() {
        return rows;
    }

    List<Column> columns() {
        return columns;
    }

    boolean hasNames() {
        return columns.stream().anyMatch(column -> !column.name().isEmpty());
    }

    /** The rows above the data, the header among them. */
    Stream<Row> titles() {
        return head.stream()
                .takeWhile(row -> rows.isEmpty() || row.line() < rows.get(0).line());
    }

    /** The columns whose names give them this role, the likeliest first. */
    Stream<Column> named(Role role) {
        return columns.stream().filter(column -> column.isNamed(role)).sorted(Comparator.comparingInt(Column::rank));
    }

    /** Goes through a column of the whole file, up to the first value that passes the test. */
    Optional<String> search(Column column, Predicate<String> test) {
        return search(
                row -> Optional.of(row.text(column.index())).filter(value -> !value.isEmpty() && test.test(value)));
    }

    /** Goes through the rows of the whole file, up to the first that gives a result. */
    <T> Optional<T> search(Function<Row, Optional<T>> finder) {
        try (RowReader reader = file.peek(dialect)) {
            Optional<T> found = Optional.empty();
            while (found.isEmpty() && reader.next()) {
                if (!shape.isTitleOrComment(reader.row())) {
                    found = finder.apply(reader.row());
                }
            }
            return found;
        }
    }

    /** Goes through a column of the whole file. */
    void scan(Column column, Consumer<String> visitor) {
        search(column, value -> {
            visitor.accept(value);
            return false;
        });
    }

    /** An error about the file's layout, placed at its first row of data. */
    KappaException doubt(String cause, String remedy) {
        long line = !rows.isEmpty() ? rows.get(0).line() : Math.max(1, shape.headerLine());
        return new KappaException(file.name() + ":" + line + ": " + cause + ". " + remedy);
    }

    String listColumns() {
        return columns.stream()
                .limit(MAX_LISTED_COLUMNS)
                .map(column -> (column.index() + 1) + "="
                        + (column.name().isEmpty() ? column.example() : Cells.quote(column.name())))
                .collect(joining(", "));
    }

    private List<Row> dataRows(long headerLine) {
        List<Row> withValues = head.stream()
                .filter(row -> row.line() > headerLine && row.defect() == null && row.size() >= 2)
                .filter(row ->
                        row.cells().stream().anyMatch(cell -> Content.of(cell).isValue()))
                .toList();
        List<Row> plain =
                withValues.stream().filter(row -> !row.looksLikeComment()).toList();
        // Some brokers start their symbols with #.
        return plain.isEmpty() ? withValues : plain;
    }

    /** The positions within a JSON array are not names. */
    private List<String> keys() {
        return file.keys().stream().map(key -> key.matches("\\d+") ? "" : key).toList();
    }

    /** Cells past the header's end are harmless, unless they come of prices that fell apart at their commas. */
    private void refuseSplitNumbers(int headerWidth) {
        boolean wholeNeighbours = IntStream.range(1, columns.size())
                .anyMatch(i -> columns.get(i - 1).isWhole() && columns.get(i).isWhole());
        if (wholeNeighbours || columns.get(headerWidth).content().isNumber()) {
            throw doubt(
                    "the rows have " + columns.size() + " cells but the header has " + headerWidth
                            + ", as when numbers hold commas",
                    "Save the file with quotes or semicolons, or add the missing names to the header.");
        }
    }

    /** The commonest number of cells. A tie goes to the header's, or else to the larger, as titles are narrow. */
    private static int usualSize(List<Row> rows, int headerSize) {
        Map<Integer, Long> counts = rows.stream().collect(groupingBy(Row::size, counting()));
        return counts.keySet().stream()
                .max(Comparator.<Integer, Long>comparing(counts::get)
                        .thenComparing(size -> size == headerSize)
                        .thenComparing(size -> size))
                .orElse(0);
    }
}
