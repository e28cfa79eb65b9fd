package io.kappa.tickfile.table;

/** The current row of a file whose columns have types. A cell is decoded only when it is asked for. */
public interface TypedCells {
    long NO_TIME = Long.MIN_VALUE;

    /** As a text file would write it. */
    String text(int column);

    /** NaN unless the cell holds a number. */
    double number(int column);

    /** Since 1970 on the cell's own clock, or {@link #NO_TIME} unless it holds a timestamp. */
    long micros(int column);

    boolean isUtc(int column);
}
