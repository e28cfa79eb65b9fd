package io.kappa.tickfile.live;

import io.kappa.tickfile.table.DecodedFile;
import org.apache.commons.lang3.StringUtils;

/**
 * Reads ticks and option quotes from bytes that arrive in pieces of any size. Each row is passed on in the call that brings its
 * line end, unless the layout is still in doubt. Not thread-safe.
 */
public final class TickStream {
    /** What may stand before the quote that opens a cell. */
    private static final String CELL_STARTS = ",;|\t\n";

    private final StreamSettings settings;
    private final StreamListener listener;
    private WholeLines wholeLines;
    private Section section;
    private boolean isMuted;

    /** The lines of a row whose quoted cell has not closed yet. */
    private String openRow = "";

    public TickStream(StreamSettings settings, StreamListener listener) {
        this.settings = settings;
        this.listener = listener;
        wholeLines = newFile();
        section = newSection(0);
    }

    private WholeLines newFile() {
        return new WholeLines(
                settings.name(),
                settings.ticks().charset(),
                this::addLines,
                () -> skipLine(
                        "the line is longer than the limit of " + DecodedFile.MAX_LINE_CHARS + " characters", ""));
    }

    private Section newSection(long linesBefore) {
        return new Section(settings, listener, () -> wholeLines.encodingRemark(), linesBefore);
    }

    /**
     * Takes the next piece.
     *
     * @throws KappaException if the bytes are no text, or if the first thousand rows leave their layout in doubt
     */
    public void add(byte[] bytes, int offset, int length) {
        wholeLines.add(bytes, offset, length);
    }

    /**
     * While it is muted, nothing of the lines that end is passed on. They still give the layout, the numbers of later lines,
     * and what a row takes over from earlier ones, such as a quote's other side.
     */
    public void setMuted(boolean muted) {
        isMuted = muted;
    }

    private void addLines(String more) {
        String lines = openRow + more;
        int end = startOfOpenRow(lines);
        openRow = lines.substring(end);
        addRows(lines.substring(0, end));
    }

    /** The end of the text, unless its last quote opens a cell that a later line may still close. */
    private static int startOfOpenRow(String lines) {
        int quote = lines.lastIndexOf('"');
        if (quote < 0 || lines.length() - quote > DecodedFile.MAX_QUOTED_CHARS) {
            return lines.length();
        }
        int lineStart = lines.lastIndexOf('\n', quote) + 1;
        boolean opens = (quote == 0 || CELL_STARTS.indexOf(lines.charAt(quote - 1)) >= 0)
                && CELL_STARTS.indexOf(lines.charAt(quote + 1)) < 0
                && StringUtils.countMatches(lines.substring(lineStart, quote), '"') % 2 == 0;
        return opens ? lineStart : lines.length();
    }

    private void addRows(String lines) {
        String rest = lines.isEmpty() ? "" : section.add(lines, isMuted);
        while (!rest.isEmpty()) {
            section.finish();
            section = newSection(section.linesInFile());
            rest = section.add(rest, isMuted);
        }
    }

    private void giveUpOnOpenRow() {
        addRows(openRow);
        openRow = "";
    }

    private void skipLine(String cause, String text) {
        giveUpOnOpenRow();
        section.skipLine(cause, text, isMuted);
    }

    /** The bytes that follow are another file's. A line that the last one left unfinished is bad, as it may lack digits. */
    public void startFile() {
        String unfinished = wholeLines.finish();
        giveUpOnOpenRow();
        if (!unfinished.isBlank()) {
            skipLine("the file was replaced before this line ended", unfinished);
        }
        wholeLines = newFile();
        section.startFile();
    }

    /** Ends the stream. Its last line needs no line end, and a doubt that is left is an error. */
    public void finish() {
        String last = wholeLines.finish();
        if (!last.isEmpty()) {
            addLines(last + "\n");
        }
        giveUpOnOpenRow();
        section.finish();
    }

    /** Whether the current file has given a row, and every line that has ended has been passed on. */
    public boolean isCaughtUp() {
        return openRow.isEmpty() && section.isCaughtUp();
    }

    /** How many of the last bytes belong to a line that has not ended. */
    public long unfinishedBytes() {
        return wholeLines.unfinishedBytes();
    }

    /** How many lines of the current file have ended. */
    public long lineCount() {
        return section.linesInFile();
    }
}
