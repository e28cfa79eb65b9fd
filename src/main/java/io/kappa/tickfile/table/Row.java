package io.kappa.tickfile.table;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The trimmed cells of one line, as ranges of one array so that reading them allocates nothing. A reader reuses its
 * row: {@link #copy} one to keep it. A cell past the last is empty.
 */
public final class Row {
    private static final char[] NO_CHARS = {};

    /** The room for a typed cell's text, which is more than any symbol, time or number needs. */
    private static final int SLOT_CHARS = 256;

    private @Nullable TypedCells typed;
    private long[] linesInSlots = {};
    private char[] chars = NO_CHARS;
    private int[] bounds = new int[16];
    private int size;
    private long line;
    private char[] rawChars = NO_CHARS;
    private int rawStart;
    private int rawEnd;
    private @Nullable String defect;

    Row() {}

    public long line() {
        return line;
    }

    /** The number of cells, empty ones at the end included. */
    public int size() {
        return size;
    }

    /** The number of cells up to the last that is not empty. */
    public int width() {
        int width = size;
        while (width > 0 && isEmpty(width - 1)) {
            width--;
        }
        return width;
    }

    public char[] chars() {
        return chars;
    }

    /** Null for a row of text. */
    public @Nullable TypedCells typed() {
        return typed;
    }

    public int start(int column) {
        fill(column);
        return column < size ? bounds[2 * column] : 0;
    }

    public int end(int column) {
        fill(column);
        return column < size ? bounds[2 * column + 1] : 0;
    }

    public boolean isEmpty(int column) {
        return start(column) == end(column);
    }

    public String text(int column) {
        return new String(chars, start(column), end(column) - start(column));
    }

    public List<String> cells() {
        return IntStream.range(0, size).mapToObj(this::text).toList();
    }

    /** The line as it stands in the file. */
    public String raw() {
        return typed != null ? String.join(",", cells()) : new String(rawChars, rawStart, rawEnd - rawStart);
    }

    /** Why the line could not be split, or null if it could. */
    public @Nullable String defect() {
        return defect;
    }

    public boolean looksLikeComment() {
        int length = rawEnd - rawStart;
        return (length > 0 && rawChars[rawStart] == '#')
                || (length > 1 && rawChars[rawStart] == '/' && rawChars[rawStart + 1] == '/');
    }

    public Row copy() {
        Row copy = new Row();
        copy.line = line;
        copy.rawChars = raw().toCharArray();
        copy.rawEnd = copy.rawChars.length;
        copy.setCells(cells());
        copy.defect = defect;
        return copy;
    }

    /** Empties the row, and points it at the current line. */
    void start(Lines lines) {
        line = lines.number();
        rawChars = lines.chars();
        rawStart = lines.start();
        rawEnd = lines.end();
        chars = rawChars;
        size = 0;
        defect = null;
    }

    /** Moves on to the next row of typed cells. */
    void next(TypedCells cells, int count) {
        if (typed == null) {
            typed = cells;
            size = count;
            chars = new char[count * SLOT_CHARS];
            bounds = new int[2 * count];
            linesInSlots = new long[count];
        }
        line++;
    }

    private void fill(int column) {
        if (typed != null && column < size && linesInSlots[column] != line) {
            linesInSlots[column] = line;
            String text = typed.text(column).strip();
            int length = Math.min(text.length(), SLOT_CHARS);
            text.getChars(0, length, chars, column * SLOT_CHARS);
            bounds[2 * column] = column * SLOT_CHARS;
            bounds[2 * column + 1] = column * SLOT_CHARS + length;
        }
    }

    void endAt(int rawEnd) {
        this.rawEnd = rawEnd;
    }

    void addCell(int start, int end) {
        while (start < end && isPadding(chars[start])) {
            start++;
        }
        while (start < end && isPadding(chars[end - 1])) {
            end--;
        }
        if (2 * size == bounds.length) {
            bounds = Arrays.copyOf(bounds, 2 * bounds.length);
        }
        bounds[2 * size] = start;
        bounds[2 * size + 1] = end;
        size++;
    }

    /** Replaces the cells by ones that are not plain pieces of the line. */
    void setCells(List<String> cells) {
        chars = String.join("", cells).toCharArray();
        size = 0;
        int start = 0;
        for (String cell : cells) {
            addCell(start, start + cell.length());
            start += cell.length();
        }
    }

    void setDefect(String defect) {
        this.defect = defect;
    }

    /** Control characters, and the spaces that text gains when it is pasted from a page. */
    static boolean isPadding(char c) {
        return c <= ' ' || (c >= '\u00A0' && (Character.isSpaceChar(c) || c == '\u200B' || c == '\uFEFF'));
    }
}
