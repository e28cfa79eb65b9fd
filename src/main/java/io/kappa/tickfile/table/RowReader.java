package io.kappa.tickfile.table;

import io.kappa.tickfile.source.Source;
import java.io.Closeable;
import java.io.IOException;
import java.util.Objects;
import org.apache.commons.io.function.IOPredicate;
import org.jspecify.annotations.Nullable;

/** A cursor over the rows of a file. */
public final class RowReader implements AutoCloseable {
    private final Source source;
    private final IOPredicate<Row> next;
    private final Closeable file;
    private final Row row = new Row();

    /** Null where the rows are no text. */
    private final @Nullable Lines lines;

    /** {@code next} fills the row, or says that there are no more. */
    RowReader(Source source, IOPredicate<Row> next, Closeable file) {
        lines = file instanceof Lines text ? text : null;
        this.source = source;
        this.next = next;
        this.file = file;
    }

    /** Passes over rows that are blank or hold only separators. */
    static RowReader ofText(Source source, Lines lines, Splitter splitter) {
        return new RowReader(
                source,
                row -> {
                    while (lines.startNext()) {
                        row.start(lines);
                        if (!splitter.splitIfPlain(lines, row)) {
                            lines.extendToLineEnd();
                            row.start(lines);
                            splitter.split(lines, row);
                        }
                        if (row.width() > 0 || row.defect() != null) {
                            return true;
                        }
                    }
                    return false;
                },
                lines);
    }

    /** The current row. It is the same object every time. */
    public Row row() {
        return row;
    }

    public boolean next() {
        try {
            return next.test(row);
        } catch (IOException e) {
            throw source.unreadable(e);
        }
    }

    /**
     * Moves the rows after the current one into a block, if many are left and they can be told apart without splitting
     * them. Before {@link #next} is called again, each block must have been split and {@link #count counted}, in order.
     */
    public boolean cutOff(RowBlock block, Dialect dialect) {
        return lines != null && lines.cutOff(block, dialect.mark());
    }

    /** Gives a block that has been split its true line numbers. */
    public void count(RowBlock block) {
        block.countIn(Objects.requireNonNull(lines));
    }

    @Override
    public void close() {
        try {
            file.close();
        } catch (IOException e) {
            throw source.unreadable(e);
        }
    }
}
