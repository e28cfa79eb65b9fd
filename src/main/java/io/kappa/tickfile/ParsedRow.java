package io.kappa.tickfile;

import io.kappa.tickfile.time.Stamp;

/** What a row says by itself, before the rows above it are taken into account. It is reused from row to row. */
final class ParsedRow {
    static final int NO_FILTER = -1;

    final Stamp stamp = new Stamp();

    /** False for a comment or a bad row, whose other fields mean nothing. */
    boolean isSound;

    boolean hasTime;

    /** The index of the filter that leaves the row out. */
    int filter;

    String symbolSpelling = "";

    /** Empty unless the file has a column of futures contracts. */
    String contract = "";

    // As TickRows.Prices takes them.
    double bid;
    double ask;
}
