package io.kappa.tickfile.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvReader.CsvReaderBuilder;
import java.io.IOException;
import java.util.List;

/**
 * Splits at a separator. FastCSV reads the lines with escaped quotes or line breaks. It is not given the whole file, as
 * one stray quote would then swallow the rows after it, and as it makes a string of every cell: plain cells are cut in
 * place.
 */
final class DelimitedSplitter implements Splitter {
    private final char separator;
    private final CsvReaderBuilder csv;

    DelimitedSplitter(char separator) {
        this.separator = separator;
        csv = CsvReader.builder().fieldSeparator(separator).allowExtraCharsAfterClosingQuote(true);
    }

    @Override
    public boolean splitIfPlain(Lines lines, Row row) {
        char[] chars = lines.chars();
        int limit = lines.filled();
        for (int start = lines.start(), stop;
                (stop = nextMark(chars, start, limit)) < limit && chars[stop] != '"';
                start = stop + 1) {
            row.addCell(start, stop);
            if (chars[stop] != separator) {
                lines.endAt(stop);
                row.endAt(stop);
                return true;
            }
        }
        return false;
    }

    /** The place of the next separator, quote or line end, or else the limit. Most of a file's characters pass here alone. */
    private int nextMark(char[] chars, int start, int limit) {
        char wanted = separator;
        for (int at = start; at < limit; at++) {
            char c = chars[at];
            if (c == wanted || (c <= '"' && (c == '"' || Lines.isLineEnd(c)))) {
                return at;
            }
        }
        return limit;
    }

    @Override
    public void split(Lines lines, Row row) throws IOException {
        char[] chars = lines.chars();
        int end = lines.end();
        for (int start = lines.start(); start <= end; ) {
            int stop = next(chars, start, end, separator);
            if (stop < end && chars[stop] == '"') {
                stop = addQuotedCell(chars, start, stop, end, row);
            } else {
                row.addCell(start, stop);
            }
            if (stop < 0) {
                splitQuoted(lines, row);
                return;
            }
            start = stop + 1;
        }
    }

    /** The place of the next quote or of the next {@code wanted}, or else the end. */
    private static int next(char[] chars, int start, int end, char wanted) {
        for (int at = start; at < end; at++) {
            if (chars[at] == wanted || chars[at] == '"') {
                return at;
            }
        }
        return end;
    }

    /** Returns where the cell stops, or -1 unless it is simply some text in quotes, among other cells. */
    private int addQuotedCell(char[] chars, int start, int opening, int end, Row row) {
        int closing = next(chars, opening + 1, end, '"');
        int stop = closing < end ? pastSpaces(chars, closing + 1, end) : -1;
        boolean simple = stop >= 0
                && pastSpaces(chars, start, end) == opening
                && (stop < end ? chars[stop] == separator : row.size() > 0);
        row.addCell(opening + 1, closing);
        return simple ? stop : -1;
    }

    private static int pastSpaces(char[] chars, int start, int end) {
        int at = start;
        while (at < end && chars[at] == ' ') {
            at++;
        }
        return at;
    }

    private void splitQuoted(Lines lines, Row row) throws IOException {
        boolean closed = true;
        while (closed && endsInsideQuotes(lines)) {
            closed = lines.extendPastClosingQuote(separator);
        }
        row.start(lines);
        try {
            row.setCells(cells(lines.text()));
        } catch (CsvParseException e) {
            closed = false;
        }
        if (!closed) {
            row.setDefect("its quotes do not pair up");
        }
    }

    private List<String> cells(String line) {
        List<String> cells = csv.ofSingleCsvRecord(line).getFields();
        // A spreadsheet that took each line for one cell saves it in quotes.
        if (cells.size() == 1
                && cells.get(0).indexOf(separator) >= 0
                && !cells.get(0).isBlank()) {
            cells = csv.ofSingleCsvRecord(cells.get(0)).getFields();
        }
        return line.contains("=\"")
                ? cells.stream().map(DelimitedSplitter::withoutTextFormula).toList()
                : cells;
    }

    /** Exports write {@code ="0005"} to keep a spreadsheet from dropping the zeros. */
    private static String withoutTextFormula(String cell) {
        boolean formula = cell.length() > 2 && cell.startsWith("=\"") && cell.endsWith("\"");
        return formula ? cell.substring(2, cell.length() - 1) : cell;
    }

    private boolean endsInsideQuotes(Lines lines) {
        char[] chars = lines.chars();
        boolean inside = false;
        boolean quoteOpens = true;
        for (int at = lines.start(); at < lines.end(); at++) {
            char c = chars[at];
            if (c == '"' && (inside || quoteOpens)) {
                inside = !inside;
                quoteOpens = true;
            } else if (c != ' ') {
                quoteOpens = c == separator;
            }
        }
        return inside;
    }
}
