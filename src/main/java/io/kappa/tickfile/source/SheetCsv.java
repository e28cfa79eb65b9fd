package io.kappa.tickfile.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.math.NumberUtils;
import org.jspecify.annotations.Nullable;

/** One sheet of a workbook as CSV, with dates in ISO-8601 and percentages with their sign. A line has its row's number. */
final class SheetCsv extends InputStream {
    private static final int MAX_ROWS = 1 << 20;
    private static final int MAX_COLUMNS = 1 << 14;
    private static final int MAX_ROW_CHARS = 1_000_000;

    /** A few bytes can name a long shared string or a far column, so the text is limited as well as the XML. */
    private static final int MAX_TEXT_PER_XML_BYTE = 10;

    private static final long FREE_TEXT_BYTES = 32 << 20;
    private static final Pattern ADDRESS = Pattern.compile("\\$?[A-Za-z]{1,6}\\$?\\d{1,9}");
    private static final Pattern LINE_BREAK = Pattern.compile("\\R");

    private final Workbook book;
    private final String name;
    private final XmlCursor xml;
    private final List<String> cells = new ArrayList<>();
    private ByteArrayInputStream line = new ByteArrayInputStream(new byte[0]);
    private long textBytesLeft;
    private int row;
    private boolean rowHasNumbers;

    /** The widest row so far that holds only text. */
    private int headerWidth;

    SheetCsv(Workbook book, String name, long xmlBytes, XmlCursor xml) {
        this.book = book;
        this.name = name;
        this.xml = xml;
        textBytesLeft = FREE_TEXT_BYTES + MAX_TEXT_PER_XML_BYTE * xmlBytes;
    }

    @Override
    public int read() throws IOException {
        return hasText() ? line.read() : -1;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        return hasText() ? line.read(into, offset, length) : -1;
    }

    @Override
    public void close() throws IOException {
        xml.close();
    }

    private boolean hasText() throws IOException {
        while (line.available() == 0 && xml.nextElementIn("")) {
            if (xml.name().equals("row")) {
                int previous = row;
                row = Math.max(row + 1, Math.min(NumberUtils.toInt(xml.attribute("r")), MAX_ROWS));
                readCells();
                line = new ByteArrayInputStream(("\n".repeat(row - previous - 1) + joinCells()).getBytes(UTF_8));
                textBytesLeft -= line.available();
                WorkbookParts.requireWithin(
                        textBytesLeft >= 0, MAX_TEXT_PER_XML_BYTE + " bytes of text for each byte of a sheet");
            }
        }
        return line.available() > 0;
    }

    /** A file leaves out blank cells. They are put back up to the header's end, lest the row seem to be cut short. */
    private String joinCells() {
        headerWidth = rowHasNumbers ? headerWidth : Math.max(headerWidth, cells.size());
        return cells.isEmpty()
                ? "\n"
                : String.join(",", cells) + ",".repeat(Math.max(0, headerWidth - cells.size())) + "\n";
    }

    private void readCells() throws IOException {
        cells.clear();
        rowHasNumbers = false;
        int column = -1;
        int chars = 0;
        while (xml.nextElementIn("row")) {
            if (xml.name().equals("c")) {
                String address = xml.attribute("r");
                column = address.isEmpty() ? column + 1 : columnOf(address);
                String text = readCell(address.isEmpty() ? "number " + (column + 1) : address);
                chars += text.length();
                if (chars > MAX_ROW_CHARS || column >= MAX_COLUMNS) {
                    throw new IOException("row " + row + " passes the limit of " + MAX_ROW_CHARS + " characters or of "
                            + MAX_COLUMNS + " cells; keep one tick or contract to a row");
                }
                if (!text.isEmpty()) {
                    while (cells.size() <= column) {
                        cells.add("");
                    }
                    cells.set(column, quoted(text));
                }
            }
        }
    }

    private String readCell(String address) throws IOException {
        String type = xml.attribute("t");
        CellFormat format = book.format(NumberUtils.toInt(xml.attribute("s"), -1));
        boolean isFormula = false;
        String value = null;
        while (xml.nextElementIn("c")) {
            switch (xml.name()) {
                case "f" -> isFormula = true;
                case "v" -> value = xml.text();
                case "is" -> value = xml.richText();
                default -> {}
            }
        }
        if (isFormula && !isSavedResult(value, type)) {
            return UnreadableCell.UNSAVED_FORMULA.at(name + ":" + row + ": in cell " + address);
        }
        return value == null || value.isEmpty() ? "" : text(value, type, format);
    }

    /**
     * Libraries write formulas without working them out. openpyxl then leaves the value empty, which only a string can
     * truly be. XlsxWriter puts a 0, and asks for the workbook to be calculated when it is opened.
     */
    private boolean isSavedResult(@Nullable String value, String type) {
        if (value == null || value.isEmpty()) {
            return value != null && (type.equals("str") || type.equals("inlineStr"));
        }
        return !(value.equals("0") && book.awaitsCalculation());
    }

    private String text(String value, String type, CellFormat format) throws IOException {
        rowHasNumbers |= type.isEmpty() || type.equals("n") || type.equals("d");
        try {
            return switch (type) {
                case "", "n" -> format.ofNumber(value, book.countsFrom1904());
                case "d" -> format.ofIsoDate(value);
                case "s" -> book.sharedString(NumberUtils.toInt(value.strip(), -1));
                case "b" -> value.equals("1") ? "true" : value.equals("0") ? "false" : value;
                default -> value;
            };
        } catch (DateTimeException e) {
            return value; // Whoever needs this cell will report it, with its place.
        }
    }

    /** From 0, by an address such as {@code AB12}. */
    private static int columnOf(String address) throws IOException {
        if (!ADDRESS.matcher(address).matches()) {
            throw XmlCursor.damaged();
        }
        return address.toUpperCase(Locale.ROOT)
                        .chars()
                        .filter(Character::isLetter)
                        .reduce(0, (column, letter) -> 26 * column + letter - 'A' + 1)
                - 1;
    }

    /** Quotes also keep a text that starts with # from passing for a comment. */
    private static String quoted(String text) {
        return StringUtils.containsOnly(text, "0123456789.-:T%")
                ? text
                : '"' + LINE_BREAK.matcher(text.replace("\"", "\"\"")).replaceAll(" ") + '"';
    }
}
