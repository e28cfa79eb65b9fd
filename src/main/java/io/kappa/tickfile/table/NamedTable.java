package io.kappa.tickfile.table;

import static java.util.stream.Collectors.joining;

import io.kappa.KappaException;
import io.kappa.tickfile.source.InputFiles;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A table with named columns, held in memory, however it was saved. Names match whatever their case, spaces and
 * punctuation. Titles above the header, comments and blank rows are passed over.
 */
public final class NamedTable implements Iterable<NamedTable.Entry> {
    private static final int MAX_ROWS = 1_000_000;

    private static final Pattern TRAILING_MINUS = Pattern.compile("([\\d.,].*?)\\h*-");

    private final String name;
    private final String encodingRemark;
    private final TableHeader header;
    private final List<Entry> entries = new ArrayList<>();
    private final Collection<String> knownColumns;
    private final Map<String, Integer> indexesByColumn = new HashMap<>();
    private final Set<DecimalMark> marksShown = EnumSet.noneOf(DecimalMark.class);

    private int comments;

    private NamedTable(DecodedFile file, Collection<String> knownColumns, Collection<String> otherNames) {
        this.knownColumns = knownColumns;
        name = file.name();
        encodingRemark = file.encoding().remark();
        header = TableHeader.find(file, knownColumns, otherNames);
        try (RowReader rows = file.consume(header.dialect())) {
            while (rows.next()) {
                if (header.isFollowedBy(rows.row())) {
                    add(rows.row());
                }
            }
        }
    }

    /**
     * Reads a file, or standard input for {@code -}. The header is the row that names most of the known columns.
     *
     * @throws KappaException if the file is empty, is not text, or has no header
     */
    public static NamedTable read(Path path, Collection<String> knownColumns) {
        return read(path, knownColumns, null);
    }

    /** As {@link #read(Path, Collection)}, in a stated encoding unless that is null. */
    public static NamedTable read(Path path, Collection<String> knownColumns, @Nullable Charset charset) {
        return read(path, knownColumns, List.of(), charset);
    }

    /** {@code otherNames} help to find the header too, and may then be given to {@link #rename}. */
    public static NamedTable read(
            Path path, Collection<String> knownColumns, Collection<String> otherNames, @Nullable Charset charset) {
        List<NamedTable> tables = new ArrayList<>();
        List<KappaException> otherSheets = new ArrayList<>();
        new InputFiles(List.of(path))
                .forEach(
                        source -> {
                            try {
                                NamedTable table =
                                        new NamedTable(new DecodedFile(source, charset), knownColumns, otherNames);
                                // Of a workbook's sheets, the first that names the most columns is meant.
                                tables.removeIf(earlier -> source.isSheet()
                                        && earlier.header.knownIndexes().size()
                                                < table.header.knownIndexes().size());
                                if (!source.isSheet() || tables.isEmpty()) {
                                    tables.add(table);
                                }
                            } catch (KappaException e) {
                                if (!source.isSheet()) {
                                    throw e;
                                }
                                otherSheets.add(e);
                            }
                        },
                        bytes -> {});
        if (tables.isEmpty() && !otherSheets.isEmpty()) {
            throw otherSheets.get(0);
        }
        if (tables.size() != 1) {
            throw new KappaException(path + ": it holds " + tables.size() + " tables. Name a single file.");
        }
        return tables.get(0);
    }

    public String name() {
        return name;
    }

    /** To follow a count of the rows in a summary. Empty for UTF-8. */
    public String encodingRemark() {
        return encodingRemark;
    }

    /** The file and the line of the header, for the start of a message. */
    public String headerPlace() {
        return name + ":" + header.line();
    }

    public boolean has(String column) {
        return indexOf(column) >= 0;
    }

    /** Throws a {@link KappaException} unless the table has all of these columns. */
    public void require(String... columns) {
        String missing = Arrays.stream(columns).filter(column -> !has(column)).collect(joining(", "));
        if (!missing.isEmpty()) {
            throw new KappaException(headerPlace() + ": the header lacks " + missing + ". The table needs the columns "
                    + String.join(", ", columns) + ".");
        }
    }

    /** From now on, this column is the one with that name or number from 1. Says whether the header has such a one. */
    public boolean rename(String column, String reference) {
        indexesByColumn.put(column, Cells.indexOfColumn(reference, header.names()));
        return has(column);
    }

    /** The header's names that no known column has. One without a name, such as a data frame's index, is not among them. */
    public List<String> unknownColumns() {
        Set<Integer> known = knownColumns.stream().map(this::indexOf).collect(Collectors.toSet());
        return IntStream.range(0, header.names().size())
                .filter(index -> !known.contains(index))
                .mapToObj(header.names()::get)
                .filter(unknown -> !Cells.key(unknown).matches("(unnamed\\d+)?"))
                .toList();
    }

    /** The number of comments below the header. */
    public int comments() {
        return comments;
    }

    @Override
    public Iterator<Entry> iterator() {
        return entries.iterator();
    }

    private int indexOf(String column) {
        return indexesByColumn.computeIfAbsent(column, unused -> header.indexOf(Cells.key(column)));
    }

    private void add(Row row) {
        if (row.looksLikeComment()) {
            comments++;
            return;
        }
        if (entries.size() == MAX_ROWS) {
            throw new KappaException(name + ":" + row.line() + ": the table has more rows than the limit of " + MAX_ROWS
                    + ". Split it.");
        }
        entries.add(new Entry(row.line(), row.raw(), header.misfit(row), row.cells(), Map.of()));
        for (int column : header.knownIndexes()) {
            DecimalMark.shownBy(withoutPercent(row.text(column))).ifPresent(marksShown::add);
        }
    }

    /** NaN if the text is no number. One that reads two ways follows the table's other numbers. */
    private double parse(String column, String text) {
        if (!DecimalMark.isAmbiguous(text)) {
            return DecimalMark.shownBy(text).orElse(DecimalMark.POINT).parse(text);
        }
        if (marksShown.size() == 1) {
            return marksShown.iterator().next().parse(text);
        }
        boolean commaSeparated = header.dialect() == Dialect.COMMA;
        if (text.contains(".") ? header.dialect() != Dialect.SEMICOLON : commaSeparated && marksShown.isEmpty()) {
            return DecimalMark.POINT.parse(text);
        }
        throw new IllegalArgumentException(column + " " + Cells.quote(text) + " could hold a decimal mark or grouped"
                + " digits; write it without the mark, or with one more decimal");
    }

    private static String withoutPercent(String text) {
        return text.endsWith("%") ? text.substring(0, text.length() - 1).replaceAll("\\h", "") : text;
    }

    /** One row. Its methods throw an {@link IllegalArgumentException} that names the column for a cell that is wrong. */
    public final class Entry {
        private final long line;
        private final String raw;
        private final @Nullable String defect;
        private final List<String> cells;
        private final Map<String, String> replaced;

        private Entry(
                long line, String raw, @Nullable String defect, List<String> cells, Map<String, String> replaced) {
            this.replaced = replaced;
            this.line = line;
            this.raw = raw;
            this.defect = defect;
            this.cells = cells;
        }

        public long line() {
            return line;
        }

        public String raw() {
            return raw;
        }

        /** The same row with these texts in these columns, which the table need not have. */
        public Entry with(Map<String, String> textsByColumn) {
            return new Entry(line, raw, defect, cells, textsByColumn);
        }

        /** Throws if the row's cells cannot be matched with the header's. */
        public void requireAligned() {
            if (defect != null) {
                throw new IllegalArgumentException(defect);
            }
        }

        /** Empty if the cell is, or if the table has no such column. */
        public String text(String column) {
            if (replaced.containsKey(column)) {
                return replaced.get(column);
            }
            int index = indexOf(column);
            return index >= 0 && index < cells.size() ? Cells.unguard(cells.get(index)) : "";
        }

        /** The first of these columns whose cell holds a value, or else the first. */
        public String firstFilled(String... columns) {
            return Arrays.stream(columns).filter(this::has).findFirst().orElse(columns[0]);
        }

        /** Whether the cell holds a value, rather than nothing or a stand-in such as NA. */
        public boolean has(String column) {
            return !Cells.isMissing(text(column));
        }

        /** A finite number. */
        public double number(String column) {
            return finite(column, text(column));
        }

        /** A number, or a percentage: {@code 5%} is 0.05. */
        public double fraction(String column) {
            String text = text(column);
            double number = finite(column, withoutPercent(text));
            return text.endsWith("%")
                    ? BigDecimal.valueOf(number).movePointLeft(2).doubleValue()
                    : number;
        }

        private double finite(String column, String digits) {
            Matcher negative = TRAILING_MINUS.matcher(digits);
            double number = negative.matches() ? -parse(column, negative.group(1)) : parse(column, digits);
            if (!Double.isFinite(number)) {
                String text = text(column);
                throw new IllegalArgumentException(
                        column + (text.isEmpty() ? " is empty" : " " + Cells.quote(text) + " is not a number"));
            }
            return number;
        }
    }
}
