package io.kappa.connect.fix;

import io.kappa.tickfile.table.Cells;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.lang3.CharUtils;
import org.apache.commons.lang3.StringUtils;

/**
 * The fields of a message, or of one entry of a repeating group, in the order in which they came. A value that is missing or
 * malformed throws an {@link IllegalArgumentException} that names the tag.
 */
final class Fields {
    static final char SEPARATOR = '\001';

    private static final int MAX_TAG_DIGITS = 9;

    private final int[] tags;
    private final String[] values;
    private final int from;
    private final int to;

    private Fields(int[] tags, String[] values, int from, int to) {
        this.tags = tags;
        this.values = values;
        this.from = from;
        this.to = to;
    }

    /** Leaves out an empty field, and a piece that has no tag, as binary data may give. */
    static Fields parse(String message) {
        String[] pieces = StringUtils.split(message, SEPARATOR);
        int[] tags = new int[pieces.length];
        String[] values = new String[pieces.length];
        int count = 0;
        for (String piece : pieces) {
            int digits = 0;
            while (digits < piece.length() && CharUtils.isAsciiNumeric(piece.charAt(digits))) {
                digits++;
            }
            if (digits > 0 && digits <= MAX_TAG_DIGITS && digits + 1 < piece.length() && piece.charAt(digits) == '=') {
                tags[count] = Integer.parseInt(piece, 0, digits, 10);
                values[count++] = piece.substring(digits + 1);
            }
        }
        return new Fields(tags, values, 0, count);
    }

    boolean has(int tag) {
        return indexOf(tag) >= 0;
    }

    /** The first value with this tag. Empty if there is none. */
    String text(int tag) {
        int index = indexOf(tag);
        return index < 0 ? "" : values[index];
    }

    boolean is(int tag, String value) {
        return text(tag).equals(value);
    }

    String required(int tag) {
        if (!has(tag)) {
            throw new IllegalArgumentException("tag " + tag + " is missing");
        }
        return text(tag);
    }

    double number(int tag) {
        String text = required(tag);
        try {
            // Java would also take NaN, Infinity and a suffix such as in 5d.
            double number = StringUtils.containsOnly(text, "0123456789.-+eE") ? Double.parseDouble(text) : Double.NaN;
            if (Double.isFinite(number)) {
                return number;
            }
        } catch (NumberFormatException e) {
            throw malformed(tag, "a number");
        }
        throw malformed(tag, "a number");
    }

    double number(int tag, double ifMissing) {
        return has(tag) ? number(tag) : ifMissing;
    }

    IllegalArgumentException malformed(int tag, String expected) {
        return new IllegalArgumentException(
                "tag " + tag + " is " + Cells.quote(text(tag)) + ", which is not " + expected);
    }

    /** Whether the counterparty says that it may have sent this before. */
    boolean isResent() {
        return is(Tag.POSS_DUP_FLAG, "Y") || is(Tag.POSS_RESEND, "Y");
    }

    /** The entries of a repeating group. Each starts with the same tag, and the last runs on to the message's end. */
    List<Fields> group(int countTag) {
        if (number(countTag, 0) == 0) {
            return List.of();
        }
        List<Fields> entries = new ArrayList<>();
        int start = indexOf(countTag) + 1;
        for (int i = start + 1; i <= to; i++) {
            if (i == to || tags[i] == tags[start]) {
                entries.add(new Fields(tags, values, start, i));
                start = i;
            }
        }
        if (entries.size() != number(countTag)) {
            throw malformed(countTag, "the number of its entries, " + entries.size());
        }
        return entries;
    }

    /** The fields before the first with this tag, or all of them. */
    Fields before(int tag) {
        return has(tag) ? new Fields(tags, values, from, indexOf(tag)) : this;
    }

    private int indexOf(int tag) {
        for (int i = from; i < to; i++) {
            if (tags[i] == tag) {
                return i;
            }
        }
        return -1;
    }
}
