package io.kappa.tickfile.table;

import io.kappa.KappaException;
import java.io.Closeable;
import java.io.IOException;
import java.io.Reader;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A cursor over the lines of a text, ended by LF, CRLF or CR. It copies no line, and refuses an absurdly long one. */
final class Lines implements Closeable {

    private static final int READ_CHARS = 1 << 13;
    private static final int BLOCK_CHARS = 1 << 17;

    /** So many line ends are tried as the end of a block. */
    private static final int MOST_CUTS_TRIED = 16;

    private final String fileName;

    /** Null where the buffer holds all the text. */
    private final @Nullable Reader text;

    /** A failure that was met in reading ahead. It is thrown once the lines before it have been read. */
    private @Nullable IOException failureAhead;

    private char[] buffer;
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
        buffer = new char[2 * READ_CHARS];
    }

    /** The lines of a block that follow the line end at {@code lineEnd}. */
    Lines(String fileName, char[] block, int lineEnd, int blockEnd, long firstNumber) {
        this.fileName = fileName;
        text = null;
        buffer = block;
        start = lineEnd;
        filled = blockEnd;
        number = firstNumber - 1;
        nextNumber = firstNumber;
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

    /**
     * Moves many of the lines after the current one into the block, which then starts with the current line's end. They
     * are not counted until {@link #countLines}. False, with nothing taken, near the end of the text and where quoted
     * cells leave it in doubt which line ends are the ends of rows.
     */
    boolean cutOff(RowBlock block, char separator) {
        try {
            while (filled - end() < BLOCK_CHARS) {
                if (!fill()) {
                    return false;
                }
            }
        } catch (IOException e) {
            failureAhead = e;
            return false;
        }
        int cut = filled - DecodedFile.MAX_QUOTED_CHARS - 2;
        for (int tried = 0; tried < MOST_CUTS_TRIED; tried++) {
            do {
                cut--;
            } while (cut > end() && !(isLineEnd(buffer[cut]) && lineEndsAt(cut)));
            if (cut <= end()) {
                return false;
            }
            if (!mayCloseQuote(cut, separator)) {
                char[] spare = block.replaceText(buffer, end(), cut + 1, nextNumber);
                filled -= cut;
                buffer = moved(cut, spare.length < buffer.length ? new char[buffer.length] : spare);
                length = 0;
                return true;
            }
        }
        return false;
    }

    private boolean lineEndsAt(int at) {
        return buffer[at] == '\n' || buffer[at + 1] != '\n';
    }

    /** Whether {@link #extendPastClosingQuote} could run on past this line end, had a line before it left a quote open. */
    private boolean mayCloseQuote(int lineEnd, char separator) {
        for (int at = lineEnd; at < lineEnd + DecodedFile.MAX_QUOTED_CHARS; at++) {
            if (buffer[at] == '"' && buffer[++at] != '"') {
                return buffer[at] == separator || isLineEnd(buffer[at]);
            }
        }
        return false;
    }

    /** The number that the next line will have. */
    long nextNumber() {
        return nextNumber;
    }

    void countLines(long count) {
        nextNumber += count;
    }

    private int lineEndLength(int offset) throws IOException {
        return buffer[start + offset] == '\r' && has(offset + 1) && buffer[start + offset + 1] == '\n' ? 2 : 1;
    }

    /** Whether the text reaches this far past the line's start. It may move the line within the buffer. */
    private boolean has(int offset) throws IOException {
        return start + offset < filled || fill();
    }

    private boolean fill() throws IOException {
        if (failureAhead != null) {
            throw failureAhead;
        }
        if (text == null) {
            return false;
        }
        if (start > 0) {
            filled -= start;
            buffer = moved(start, buffer);
        }
        if (buffer.length - filled < READ_CHARS) {
            buffer = Arrays.copyOf(buffer, 2 * buffer.length);
        }
        int count = text.read(buffer, filled, READ_CHARS);
        filled += Math.max(count, 0);
        return count > 0;
    }

    /** Copies the text that is kept, {@link #filled} characters of it, to the start of an array. */
    private char[] moved(int from, char[] into) {
        System.arraycopy(buffer, from, into, 0, filled);
        start = 0;
        return into;
    }

    static boolean isLineEnd(char c) {
        return c == '\n' || c == '\r';
    }

    @Override
    public void close() throws IOException {
        if (text != null) {
            text.close();
        }
    }
}
