package io.kappa.tickfile.live;

import io.kappa.KappaException;
import io.kappa.tickfile.BadRow;
import io.kappa.tickfile.layout.RowShape;
import io.kappa.tickfile.table.DecodedFile;
import io.kappa.tickfile.table.Row;
import io.kappa.tickfile.table.RowReader;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * The lines of a stream from one header to the next. Rows go on as soon as their layout is beyond doubt, which is mostly at
 * the first. The opening lines are kept until they are as many as a file is judged by, and the layout is told again as they grow:
 * a later row may bring a decimal comma, another key or another kind of row.
 */
final class Section {
    /** Up to so many lines, each piece has the layout told again. From then on it takes this many more. */
    private static final int LINES_PER_DETECTION = 100;

    private final StreamSettings settings;
    private final StreamListener listener;
    private final Gate gate;
    private final Supplier<String> encodingRemark;
    private final StringBuilder opening = new StringBuilder();
    private @Nullable LiveTable table;
    private boolean isSettled;
    private boolean isInDoubt;
    private boolean hasToldDoubt;
    private String toldSummary = "";

    /** So much of the opening has been read, and so much is only there to catch up. */
    private int readChars;

    private int mutedChars;
    private long lineCount;
    private long linesAtDetection;

    /** Added to the number of a line in this section, it gives the number in the file. */
    private long lineShift;

    private boolean fileHasRows;

    Section(StreamSettings settings, StreamListener listener, Supplier<String> encodingRemark, long linesBefore) {
        this.settings = settings;
        this.listener = listener;
        this.encodingRemark = encodingRemark;
        lineShift = linesBefore;
        gate = new Gate(listener, settings.ticks().strict());
    }

    /**
     * Takes whole lines, up to a header that names other columns.
     *
     * @param isMuted whether they only serve to catch up, and nothing of them is passed on
     * @return the lines from that header on, or else nothing
     */
    String add(String lines, boolean isMuted) {
        if (isSettled) {
            int end = read(lines, lineCount + 1, isMuted);
            lineCount += countLines(lines, end);
            tellSummary();
            return lines.substring(end);
        }
        boolean hadLayout = table != null;
        int end = endBeforeNewHeader(lines, true);
        String rest = lines.substring(end);
        opening.append(lines, 0, end);
        lineCount += countLines(lines, end);
        mutedChars = isMuted ? opening.length() : mutedChars;
        boolean isFull = lineCount > DecodedFile.HEAD_ROWS || opening.length() > DecodedFile.HEAD_CHARS;
        if (isFull || lineCount <= LINES_PER_DETECTION || lineCount >= linesAtDetection + LINES_PER_DETECTION) {
            detect(!isFull);
        }
        if (!hadLayout) {
            rest = cutOpeningAtNewHeader();
        }
        readOpening();
        if (isFull) {
            settle();
        }
        return rest;
    }

    /** Only a layout tells a header from a row, so the first one may come of lines that have two headers. */
    private String cutOpeningAtNewHeader() {
        int end = endBeforeNewHeader(opening.toString(), false);
        String rest = opening.substring(end);
        if (!rest.isEmpty()) {
            opening.setLength(end);
            lineCount = countLines(opening, end);
            mutedChars = Math.min(mutedChars, end);
            detect(false);
        }
        return rest;
    }

    /** No more lines will come, so what still waits is judged as a whole file would be. */
    void finish() {
        if (!isSettled && (table == null || isInDoubt)) {
            detect(false);
            readOpening();
        }
    }

    private void settle() {
        isSettled = table != null;
        if (!isSettled) {
            // Blank lines alone have filled it.
            lineShift += lineCount;
            lineCount = 0;
            mutedChars = 0;
        }
        opening.setLength(0);
        opening.trimToSize();
    }

    private void detect(boolean mayGrow) {
        linesAtDetection = lineCount;
        DecodedFile file = DecodedFile.ofOpening(settings.name(), opening.toString(), mayGrow);
        if (file.isJsonDocument()) {
            throw new KappaException(settings.name() + ": JSON can be followed only with one record on each line."
                    + " Pass it through jq -c --unbuffered, or send a whole file with kappa publish.");
        }
        try {
            LiveTable.detect(file, settings, gate).ifPresent(this::adopt);
            isInDoubt = false;
        } catch (KappaException doubt) {
            if (!mayGrow) {
                throw doubt;
            }
            isInDoubt = true;
            // Titles alone are no cause for a word.
            if (!hasToldDoubt && opening.chars().anyMatch(Character::isDigit)) {
                hasToldDoubt = true;
                listener.note(doubt.getMessage() + " The rows wait, in case later ones settle it.");
            }
        }
    }

    /** Reads the earlier rows again, which gives the new layout their clocks and their standing quotes. */
    private void adopt(LiveTable detected) {
        long digest = gate.digest();
        gate.resetDigest();
        table = detected;
        boolean hadRows = fileHasRows;
        read(opening.substring(0, readChars), 1, true);
        fileHasRows = hadRows;
        if (gate.digest() != digest && readChars > mutedChars) {
            listener.note(
                    "Warning: " + settings.name() + ": later rows show that those up to line "
                            + (lineShift + countLines(opening, readChars))
                            + " were misread. They are not sent again. To rule this out, add --columns, --prices or --decimal.");
        }
    }

    private void readOpening() {
        if (table == null || isInDoubt) {
            return;
        }
        for (int end : new int[] {mutedChars, opening.length()}) {
            if (end > readChars) {
                read(opening.substring(readChars, end), countLines(opening, readChars) + 1, end <= mutedChars);
                readChars = end;
            }
        }
        tellSummary();
    }

    /** Returns where it stopped: at the end, or at a new header once the layout is settled. */
    private int read(String lines, long firstLine, boolean isMuted) {
        LiveTable layout = Objects.requireNonNull(table);
        gate.setOpen(!isMuted);
        try (RowReader rows = layout.rowsOf(lines, firstLine)) {
            while (rows.next()) {
                if (!read(layout, rows.row()) && isSettled) {
                    return startOfLine(lines, rows.row().line() - firstLine);
                }
            }
            return lines.length();
        } finally {
            layout.flush();
        }
    }

    /** False for a new header. */
    private boolean read(LiveTable layout, Row row) {
        RowShape shape = layout.shape;
        if (shape.isTitleOrComment(row)) {
            if (row.line() < shape.headerLine() && row.size() >= shape.usualSize() && layout.hasTime(row)) {
                skip(row, "it stands above the header, which may not apply to it");
            }
            return row.line() <= shape.headerLine() || !layout.isNewHeader(row);
        }
        try {
            layout.read(row);
            fileHasRows = true;
        } catch (IllegalArgumentException e) {
            if (layout.isNewHeader(row)) {
                return false;
            }
            boolean isTitle = !fileHasRows && !layout.hasTime(row) && shape.isProse(row);
            if (!isTitle && !shape.repeatsHeader(row)) {
                skip(row, String.valueOf(e.getMessage()));
            }
        }
        return true;
    }

    private void skip(Row row, String cause) {
        gate.skip(new BadRow(settings.name(), Math.max(1, lineShift + row.line()), cause, row.raw()));
    }

    /** Counts a line that is not read at all, and reports it as bad. */
    void skipLine(String cause, String text, boolean isMuted) {
        add("\n", isMuted);
        gate.setOpen(!isMuted);
        gate.skip(new BadRow(settings.name(), linesInFile(), cause, text));
    }

    /** The opening must not take a new header in, or detection would apply it to the rows above. */
    private int endBeforeNewHeader(String lines, boolean followsRows) {
        long line = table == null ? 0 : table.lineOfNewHeader(lines, followsRows);
        return line == 0 ? lines.length() : startOfLine(lines, line - 1);
    }

    private void tellSummary() {
        LiveTable layout = Objects.requireNonNull(table);
        String summary = layout.form() + encodingRemark.get() + "; " + layout.description();
        if (!summary.equals(toldSummary)) {
            toldSummary = summary;
            listener.note(settings.name() + ": " + summary + ".");
        }
    }

    /** The next line is the first of another file. It may have no header, so the layout stays. */
    void startFile() {
        lineShift = -lineCount;
        fileHasRows = false;
    }

    long linesInFile() {
        return lineShift + lineCount;
    }

    /** Whether the current file has given a row, and none of its lines waits. */
    boolean isCaughtUp() {
        return fileHasRows && (isSettled || readChars == opening.length());
    }

    private static long countLines(CharSequence text, int end) {
        long count = 0;
        for (int at = 0; at < end; at++) {
            count += text.charAt(at) == '\n' ? 1 : 0;
        }
        return count;
    }

    private static int startOfLine(String lines, long linesBefore) {
        return linesBefore == 0 ? 0 : StringUtils.ordinalIndexOf(lines, "\n", (int) linesBefore) + 1;
    }
}
