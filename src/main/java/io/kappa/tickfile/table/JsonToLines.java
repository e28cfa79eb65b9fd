package io.kappa.tickfile.table;

import java.io.IOException;
import java.io.Reader;
import java.util.regex.Pattern;

/**
 * Turns a JSON array, or indented objects, into JSON Lines as it streams by. An indented record keeps the number of its
 * first line; records that share a line are numbered as if each had its own.
 */
final class JsonToLines extends Reader {
    private static final Pattern ARRAY = Pattern.compile("\\uFEFF?\\s*\\[\\s*[\\[{]");
    private static final Pattern INDENTED = Pattern.compile("\\uFEFF?\\s*\\{\\h*\\R");

    private final Reader json;
    private final int recordDepth;
    private final char[] buffer = new char[1 << 13];
    private int position;
    private int filled;
    private int depth;
    private boolean inString;
    private boolean escaped;
    private boolean lineHasRecord;
    private long heldLineEnds;

    private JsonToLines(Reader json, int recordDepth) {
        this.json = json;
        this.recordDepth = recordDepth;
    }

    static boolean isNeeded(String start) {
        return ARRAY.matcher(start).lookingAt() || INDENTED.matcher(start).lookingAt();
    }

    /** The text as it is, unless it starts like JSON that is not in lines. */
    static Reader ifNeeded(Reader text, String start) {
        if (ARRAY.matcher(start).lookingAt()) {
            return new JsonToLines(text, 1);
        }
        return INDENTED.matcher(start).lookingAt() ? new JsonToLines(text, 0) : text;
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
        int count = 0;
        while (count < length && (position < filled || refill())) {
            char next = buffer[position];
            boolean startsRecord = depth == recordDepth && (next == '{' || next == '[');
            if (startsRecord && (heldLineEnds > 0 || lineHasRecord)) {
                heldLineEnds = Math.max(0, heldLineEnds - 1);
                lineHasRecord = false;
                into[offset + count++] = '\n';
            } else if (belongsToRecord(buffer[position++])) {
                lineHasRecord = true;
                into[offset + count++] = next;
            }
        }
        return count > 0 ? count : -1;
    }

    private boolean belongsToRecord(char c) {
        if (c == '\n' || c == '\r') {
            heldLineEnds += c == '\n' ? 1 : 0;
            return false;
        }
        if (inString) {
            inString = escaped || c != '"';
            escaped = !escaped && c == '\\';
            return true;
        }
        inString = c == '"';
        if (c == '{' || c == '[') {
            return ++depth > recordDepth;
        }
        return (c == '}' || c == ']' ? depth-- : depth) > recordDepth;
    }

    private boolean refill() throws IOException {
        position = 0;
        filled = Math.max(0, json.read(buffer));
        return filled > 0;
    }

    @Override
    public void close() throws IOException {
        json.close();
    }
}
