package io.kappa.tickfile.table;

import io.kappa.tickfile.source.Source;
import java.util.Arrays;
import java.util.function.ObjIntConsumer;

/**
 * Some thousands of whole lines, cut from a text so that another thread can split them. It is used again and again:
 * {@link RowReader#cutOff}, {@link #split} in any thread, {@link RowReader#count}, and then {@link #row} where needed.
 */
public final class RowBlock {
    private final Source source;
    private final Splitter splitter;
    private char[] chars = {};
    private int start;
    private int end;
    private long firstLine;
    private int lineCount;

    // For each row: where the row before it ended, and how many of the block's lines lay before that.
    private int[] precedingEnds = new int[1 << 12];
    private int[] precedingLines = new int[1 << 12];

    RowBlock(Source source, Splitter splitter) {
        this.source = source;
        this.splitter = splitter;
    }

    /**
     * Gives each row with its index, and returns their number. The rows' line numbers are too low by the lines of the
     * earlier blocks that have yet to be counted.
     */
    public int split(ObjIntConsumer<Row> rows) {
        Lines lines = new Lines(source.name(), chars, start, end, firstLine);
        RowReader reader = RowReader.ofText(source, lines, splitter);
        for (int index = 0; ; index++) {
            if (index == precedingEnds.length) {
                precedingEnds = Arrays.copyOf(precedingEnds, 2 * index);
                precedingLines = Arrays.copyOf(precedingLines, 2 * index);
            }
            precedingEnds[index] = lines.end();
            precedingLines[index] = (int) (lines.nextNumber() - firstLine);
            if (!reader.next()) {
                lineCount = (int) (lines.number() - firstLine);
                return index;
            }
            rows.accept(reader.row(), index);
        }
    }

    /** Splits one row again, now with its true line number. */
    public Row row(int index) {
        Lines lines = new Lines(source.name(), chars, precedingEnds[index], end, firstLine + precedingLines[index]);
        RowReader reader = RowReader.ofText(source, lines, splitter);
        reader.next();
        return reader.row();
    }

    /** Takes the array over, and gives back the one that it had. */
    char[] replaceText(char[] text, int lineEnd, int textEnd, long leastFirstLine) {
        char[] spare = chars;
        chars = text;
        start = lineEnd;
        end = textEnd;
        firstLine = leastFirstLine;
        return spare;
    }

    void countIn(Lines lines) {
        firstLine = lines.nextNumber();
        lines.countLines(lineCount);
    }
}
