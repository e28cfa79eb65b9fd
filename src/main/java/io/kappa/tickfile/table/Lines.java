package io.kappa.tickfile.table;

import io.kappa.KappaException;
import java.io.Closeable;
import java.io.IOException;
import java.io.Reader;
import java.util.Arrays;

/** A cursor over the lines of a text, ended by LF, CRLF or CR. It copies no line, and refuses an absurdly long one. */
final class Lines implements Closeable {

    private static final int READ_CHARS = 1 << 15;

    private final String fileName;
    private final Reader text;
    private char[] buffer = new char[2 * READ_CHARS];
    private int filled;
    private int start;
    private int length;
    private long number;
    private long nextNumber;

    Lines(String fileName, Reader text) {
        this(fileName, text, 1);
    }

    Lines(String fileName, Reader text, long firstNumber) {
        nextNumber = firstNumber;
        this.fileName = fileName;
        this.text = text;
    }

    char[] chars() {
        return buffer;
    }

    int start() {
        return start;
    }

    int end() {
        return start + length;
    }

    long number() {
        return number;
    }

    String text() {
        return new String(buffer, start, length);
    }

    boolean next() throws IOException {
        boolean found = startNext();
        if (found) {
            extendToLineEnd();
        }
        return found;
    }

    /** Moves to the next line without looking for its end. {@link #extendToLineEnd} or {@link #endAt} must follow. */
    boolean startNext() throws IOException {
        if (number > 0 && has(length)) {
            length += lineEndLength(length);
        }
        start += length;
        length = 0;
        number = nextNumber++;
        if (!has(0)) {
            return false;
        }
        // Files that were joined have a byte-order mark at each seam.
        if (buffer[start] == '\uFEFF') {
            start++;
        }
        return true;
    }

    /** How far the array holds text. */
    int filled() {
        return filled;
    }

    /** For a caller that has come upon the line's end by itself. */
    void endAt(int end) {
        length = end - start;
    }

    /**
     * Takes in the following lines up to the end of a quoted cell that this line leaves open. If the next quote does
     * not end a cell, the open one was a stray, and must not swallow good rows.
     *
     * @return whether the cell is closed now
     */
    boolean extendPastClosingQuote(char separator) throws IOException {
        int lineEnds = 0;
        for (int at = length; at < length + DecodedFile.MAX_QUOTED_CHARS && has(at); at++) {
            if (isLineEnd(buffer[start + at])) {
                at += lineEndLength(at) - 1;
                lineEnds++;
            } else if (buffer[start + at] == '"') {
                char following = has(++at) ? buffer[start + at] : '\n';
                if (following == separator || isLineEnd(following)) {
                    length = at;
                    nextNumber += lineEnds;
                    extendToLineEnd();
                    return true;
                } else if (following != '"') {
                    return false;
                }
            }
        }
        return false;
    }

    void extendToLineEnd() throws IOException {
        do {
            char[] chars = buffer;
            int at = start + length;
            for (int limit = filled; at < limit; at++) {
                if (chars[at] <= '\r' && isLineEnd(chars[at])) {
                    break;
                }
            }
            length = at - start;
            if (length > DecodedFile.MAX_LINE_CHARS) {
                throw new KappaException(fileName + ":" + number + ": the line is longer than the limit of "
                        + DecodedFile.MAX_LINE_CHARS + " characters. Save the file with one row to a line.");
            }
        } while (start + length == filled && fill());
    }

    private int lineEndLength(int offset) throws IOException {
        return buffer[start + offset] == '\r' && has(offset + 1) && buffer[start + offset + 1] == '\n' ? 2 : 1;
    }

    /** Whether the text reaches this far past the line's start. It may move the line within the buffer. */
    private boolean has(int offset) throws IOException {
        return start + offset < filled || fill();
    }

    private boolean fill() throws IOException {
        System.arraycopy(buffer, start, buffer, 0, filled - start);
        filled -= start;
        start = 0;
        if (buffer.length - filled < READ_CHARS) {
            buffer = Arrays.copyOf(buffer, 2 * buffer.length);
        }
        int count = text.read(buffer, filled, READ_CHARS);
        filled += Math.max(count, 0);
        return count > 0;
    }

    static boolean isLineEnd(char c) {
        return c == '\n' || c == '\r';
    }

    @Override
    public void close() throws IOException {
        text.close();
    }
}
