package io.kappa.tickfile;

import io.kappa.KappaException;
import io.kappa.text.Numbers;
import io.kappa.tickfile.layout.RowShape;
import io.kappa.tickfile.table.Row;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Judges the rows of one file that gave no tick. Prose above the first tick is a title, and prose below the last a
 * trailer. Anything else is a bad row, and too many of those make a bad file.
 */
final class Skips {
    private static final int MAX_TRAILER_ROWS = 50;
    private static final int MAX_TITLE_ROWS = 200;
    private static final int MIN_BAD_ROWS_OF_BAD_FILE = 3;

    /** After this many bad rows, a file that has hardly any good ones is not read to its end. */
    private static final int HOPELESS_BAD_ROWS = 100_000;

    private final String fileName;
    private final RowShape shape;
    private final boolean strict;
    private final ReadListener listener;
    private final List<BadRow> possibleTrailer = new ArrayList<>();
    private @Nullable BadRow firstBad;
    private long goodRows;
    private long badRows;
    private long titleRows;
    private long comments;

    Skips(String fileName, RowShape shape, boolean strict, ReadListener listener) {
        this.fileName = fileName;
        this.shape = shape;
        this.strict = strict;
        this.listener = listener;
    }

    void goodRow() {
        goodRows++;
        if (!possibleTrailer.isEmpty()) {
            reportHeldRows();
        }
    }

    void comment() {
        comments++;
    }

    /** {@code mayBeProse} is false if the row is known to be meant as a tick. */
    void failedRow(Row row, String cause, boolean mayBeProse) {
        if (mayBeProse && shape.repeatsHeader(row)) {
            // Titles that came with it are as harmless as the file's first ones.
            possibleTrailer.clear();
            return;
        }
        if (mayBeProse && goodRows > 0 && shape.isAnotherHeader(row)) {
            throw new KappaException(fileName + ":" + row.line() + ": a second header names other columns than the"
                    + " rows above it have. Split the file here.");
        }
        BadRow bad = new BadRow(fileName, row.line(), cause, row.raw());
        boolean prose = mayBeProse && shape.isProse(row);
        if (prose && goodRows == 0 && titleRows < MAX_TITLE_ROWS) {
            titleRows++;
        } else if (prose && possibleTrailer.size() < MAX_TRAILER_ROWS) {
            possibleTrailer.add(bad);
        } else {
            reportHeldRows();
            report(bad);
        }
    }

    /** Ends the file, and returns what its summary should say of the skipped rows. */
    List<String> finish() {
        if (goodRows == 0 || (badRows > goodRows && badRows >= MIN_BAD_ROWS_OF_BAD_FILE)) {
            throw mostlyBad();
        }
        List<String> notes = new ArrayList<>();
        if (badRows > 0) {
            notes.add(Numbers.count(badRows, "bad row") + " skipped");
        }
        if (titleRows > 0) {
            notes.add(Numbers.count(titleRows, "line") + " of text above the ticks ignored");
        }
        if (comments > 0) {
            notes.add(Numbers.count(comments, "comment") + " ignored");
        }
        if (!possibleTrailer.isEmpty()) {
            notes.add("trailer from line " + possibleTrailer.get(0).line() + " ignored");
        }
        return notes;
    }

    private void reportHeldRows() {
        possibleTrailer.forEach(this::report);
        possibleTrailer.clear();
    }

    private void report(BadRow bad) {
        if (strict) {
            throw bad.asError();
        }
        if (badRows++ == 0) {
            firstBad = bad;
        }
        listener.skipped(bad);
        if (badRows >= HOPELESS_BAD_ROWS && badRows > 10 * goodRows) {
            throw mostlyBad();
        }
    }

    private KappaException mostlyBad() {
        String remedy =
                " Correct the file or, if it was misread, say how to read it with --columns, --time-format or --decimal.";
        if (firstBad == null) {
            return new KappaException(fileName + ":1: no row holds a time and a price." + remedy);
        }
        return new KappaException(firstBad.message() + " The file is mostly bad: " + Numbers.count(badRows, "bad row")
                + " against " + Numbers.count(goodRows, "good one") + "." + remedy);
    }
}
