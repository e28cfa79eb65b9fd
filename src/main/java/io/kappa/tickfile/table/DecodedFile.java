package io.kappa.tickfile.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.kappa.tickfile.source.Encoding;
import io.kappa.tickfile.source.Source;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A decoded file, which can be read as rows in any dialect. */
public final class DecodedFile {
    /** The layout is told from so many rows, or from so many characters if that is less. */
    public static final int HEAD_ROWS = 1000;

    public static final int HEAD_CHARS = 1_000_000;
    public static final int MAX_LINE_CHARS = 1_000_000;

    /** A quoted cell with line breaks must close within so many characters of the first. */
    public static final int MAX_QUOTED_CHARS = 4096;

    private final Source source;
    private final Encoding encoding;
    private final List<String> firstLines = new ArrayList<>();
    private final List<String> keys;
    private final Optional<Path> parquet;
    private final boolean hasJsonLists;
    private final Optional<Splitter> aligned;

    private final boolean mayGrow;

    public DecodedFile(Source source, @Nullable Charset statedCharset) {
        this(source, statedCharset, false, true);
    }

    /** For a file that is known to be comma-separated. It cannot say which other dialects would fit. */
    public static DecodedFile ofCommas(Source source, @Nullable Charset statedCharset) {
        return new DecodedFile(source, statedCharset, false, false);
    }

    /** The first lines of a stream. {@code mayGrow} says that a doubt about them can wait for more. */
    public static DecodedFile ofOpening(String name, String lines, boolean mayGrow) {
        return new DecodedFile(Source.of(name, lines.getBytes(UTF_8)), UTF_8, mayGrow, true);
    }

    private DecodedFile(Source source, @Nullable Charset statedCharset, boolean mayGrow, boolean looksAtLines) {
        this.mayGrow = mayGrow;
        this.source = source;
        try {
            parquet = source.parquetFile();
            encoding = parquet.isPresent()
                    ? new Encoding(UTF_8, false, "")
                    : Encoding.of(source, source.isSheet() ? UTF_8 : statedCharset);
            hasJsonLists = JsonLists.liesIn(encoding.start());
            if (parquet.isEmpty() && looksAtLines) {
                readFirstLines();
            }
            aligned = AlignedSplitter.ifNeeded(firstLines);
            keys = readKeys();
        } catch (IOException e) {
            throw source.unreadable(e);
        }
    }

    public String name() {
        return source.name();
    }

    public Encoding encoding() {
        return encoding;
    }

    public boolean mayGrow() {
        return mayGrow;
    }

    /** Whether it is JSON whose records do not each have a line of their own. */
    public boolean isJsonDocument() {
        return hasJsonLists || JsonToLines.isNeeded(encoding.start());
    }

    public boolean isSheet() {
        return source.isSheet();
    }

    /** Whether its cells have types, as those of a workbook or a Parquet file do. */
    public boolean isTyped() {
        return parquet.isPresent() || isSheet();
    }

    /** How a summary names the file's form. */
    public String describe(Dialect dialect) {
        return isSheet() ? "a workbook's sheet" : dialect.description();
    }

    /** Empty unless this is such a column of a Parquet file. */
    public Optional<Int96Clock> int96Clock(int column) {
        if (parquet.isEmpty()) {
            return Optional.empty();
        }
        try (ParquetRows rows = new ParquetRows(source, parquet.get())) {
            return rows.int96Clocks().get(column);
        } catch (IOException e) {
            throw source.unreadable(e);
        }
    }

    public boolean isEmpty() {
        return firstLines.isEmpty() && keys.isEmpty();
    }

    /** The names of the columns, in a dialect that has no header. */
    public List<String> keys() {
        return keys;
    }

    /** The dialects that could split some of the first lines. Those that split most of them come first. */
    public List<Dialect> likelyDialects() {
        if (isTyped()) {
            return List.of(parquet.isPresent() ? Dialect.PARQUET : Dialect.COMMA);
        }
        double half = firstLines.stream().filter(DecodedFile::hasDigit).count() / 2.0;
        if (linesSplitBy(Dialect.JSON) >= Math.max(1, half)) {
            return List.of(Dialect.JSON);
        }
        return Arrays.stream(Dialect.values())
                .filter(dialect -> !dialect.hasKeys()
                        && allows(dialect)
                        && firstLines.stream().anyMatch(dialect::couldSplit))
                .sorted(Comparator.comparing(dialect -> linesSplitBy(dialect) < half))
                .toList();
    }

    /** Copies of the first rows, enough to tell what the file holds. */
    public List<Row> head(Dialect dialect) {
        List<Row> head = new ArrayList<>();
        try (RowReader rows = peek(dialect)) {
            for (int chars = 0; head.size() < HEAD_ROWS && chars < HEAD_CHARS && rows.next(); ) {
                head.add(rows.row().copy());
                chars += rows.row().raw().length() + rows.row().size();
            }
        }
        return head;
    }

    public RowReader peek(Dialect dialect) {
        return rows(dialect, false);
    }

    /** Reads the rows for the last time. */
    public RowReader consume(Dialect dialect) {
        return rows(dialect, true);
    }

    /** Splits further whole lines of a stream that opened with this text. */
    public RowReader rowsOf(String lines, long firstLine, Dialect dialect) {
        return RowReader.ofText(source, new Lines(name(), new StringReader(lines), firstLine), splitter(dialect));
    }

    /** An empty block, for the rows of a text. */
    public RowBlock newBlock(Dialect dialect) {
        return new RowBlock(source, splitter(dialect));
    }

    boolean allows(Dialect dialect) {
        return dialect != Dialect.ALIGNED || aligned.isPresent();
    }

    private RowReader rows(Dialect dialect, boolean lastTime) {
        try {
            if (parquet.isPresent()) {
                ParquetRows rows = new ParquetRows(source, parquet.get());
                return new RowReader(source, rows::next, rows);
            }
            return RowReader.ofText(source, lines(lastTime), splitter(dialect));
        } catch (IOException e) {
            throw source.unreadable(e);
        }
    }

    private Splitter splitter(Dialect dialect) {
        return switch (dialect) {
            case JSON -> new JsonSplitter(keys);
            case ALIGNED -> aligned.orElseThrow();
            case SPACE -> new SpaceSplitter();
            default -> new DelimitedSplitter(dialect.mark());
        };
    }

    private Lines lines(boolean lastTime) throws IOException {
        Reader text = encoding.decode(lastTime ? source.consume() : source.peek());
        return new Lines(name(), hasJsonLists ? new JsonLists(text) : JsonToLines.ifNeeded(text, encoding.start()));
    }

    private List<String> readKeys() throws IOException {
        if (parquet.isEmpty()) {
            return likelyDialects().contains(Dialect.JSON) ? JsonSplitter.keysOf(firstLines) : List.of();
        }
        try (ParquetRows rows = new ParquetRows(source, parquet.get())) {
            return rows.names();
        }
    }

    private void readFirstLines() throws IOException {
        try (Lines lines = lines(false)) {
            for (int chars = 0; firstLines.size() < HEAD_ROWS && chars < HEAD_CHARS && lines.next(); ) {
                String line = lines.text();
                if (!line.trim().isEmpty()) {
                    firstLines.add(line);
                    chars += line.length();
                }
            }
        }
    }

    /** Titles and comments seldom hold digits, and rows of data always do. */
    private long linesSplitBy(Dialect dialect) {
        return firstLines.stream()
                .filter(line -> hasDigit(line) && dialect.couldSplit(line))
                .count();
    }

    static boolean hasDigit(String line) {
        return line.chars().anyMatch(Character::isDigit);
    }
}
