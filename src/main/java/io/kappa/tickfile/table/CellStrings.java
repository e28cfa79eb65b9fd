package io.kappa.tickfile.table;

/**
 * Gives cells as strings, without making a new one each time that a text recurs. Threads may share it: a slot is only a
 * guess, and is checked against the cell.
 */
public final class CellStrings {
    private static final int SLOTS = 1 << 12;
    private static final int MAX_KEPT_CHARS = 128;

    private final String[] recent = new String[SLOTS];

    public String of(Row row, int column) {
        char[] chars = row.chars();
        int start = row.start(column);
        int end = row.end(column);
        int hash = 0;
        for (int at = start; at < end; at++) {
            hash = 31 * hash + chars[at];
        }
        if (end - start > MAX_KEPT_CHARS) {
            return row.text(column);
        }
        int slot = hash & (SLOTS - 1);
        String known = recent[slot];
        if (known == null || !spells(known, chars, start, end)) {
            known = row.text(column);
            recent[slot] = known;
        }
        return known;
    }

    private static boolean spells(String text, char[] chars, int start, int end) {
        if (text.length() != end - start) {
            return false;
        }
        for (int at = start; at < end; at++) {
            if (text.charAt(at - start) != chars[at]) {
                return false;
            }
        }
        return true;
    }
}
