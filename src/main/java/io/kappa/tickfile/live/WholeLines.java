package io.kappa.tickfile.live;

import io.kappa.KappaException;
import io.kappa.text.Decoding;
import io.kappa.tickfile.source.Encoding;
import io.kappa.tickfile.source.Source;
import io.kappa.tickfile.table.DecodedFile;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * Cuts one file's bytes, which arrive in pieces of any size, into decoded lines that each end in LF. It cuts before it decodes,
 * so that it knows the byte at which a later reading can resume.
 */
final class WholeLines {
    /** Fewer bytes tell neither an encoding nor a binary format. */
    private static final int TELLING_BYTES = 8;

    /** Bytes with no line end are judged once there are so many. */
    private static final int ENOUGH_BYTES = 4096;

    private final String name;
    private final @Nullable Charset stated;
    private final Consumer<String> lines;
    private final Runnable overlongLine;
    private @Nullable Encoding encoding;

    /** LF and CR as the encoding writes them. Its other characters take a multiple of their length. */
    private byte[] lineFeed = {};

    private byte[] carriageReturn = {};
    private byte[] pending = new byte[256];
    private int size;

    /** So many of the pending bytes are known to hold no line end. */
    private int scanned;

    private long droppedBytes;
    private boolean isAfterCarriageReturn;
    private boolean isInHole;

    /** {@code overlongLine} is called in the place of a line that is too long to hold. */
    WholeLines(String name, @Nullable Charset stated, Consumer<String> lines, Runnable overlongLine) {
        this.name = name;
        this.stated = stated;
        this.lines = lines;
        this.overlongLine = overlongLine;
    }

    void add(byte[] bytes, int offset, int length) {
        if (size + length > pending.length) {
            pending = Arrays.copyOf(pending, Math.max(size + length, 2 * pending.length));
        }
        System.arraycopy(bytes, offset, pending, size, length);
        size += length;
        if (encoding == null) {
            skipHole();
            if (size < TELLING_BYTES || !findEncoding(size >= ENOUGH_BYTES)) {
                return;
            }
        }
        cut();
    }

    /** A writer that keeps its offset when its file is truncated leaves zeros before its next row. */
    private void skipHole() {
        int zeros = 0;
        while (zeros < size && pending[zeros] == 0) {
            zeros++;
        }
        if (isInHole || zeros >= TELLING_BYTES) {
            isInHole = zeros == size;
            remove(zeros);
        }
    }

    /** A code page shows only in a whole header, so this waits for a line end unless it must decide. */
    private boolean findEncoding(boolean mustDecide) {
        Source head = Source.of(name, Arrays.copyOf(pending, size));
        try {
            if (head.isPacked()) {
                throw new KappaException(
                        name + ": only plain text can be followed, and this is an archive, a compressed"
                                + " file, a workbook or Parquet. Send it with kappa publish.");
            }
            if (!mustDecide && IntStream.range(0, size).noneMatch(i -> pending[i] == '\n' || pending[i] == '\r')) {
                return false;
            }
            Encoding found = Encoding.of(head, stated);
            encoding = withByteOrder(found);
            lineFeed = "\n".getBytes(encoding.charset());
            carriageReturn = "\r".getBytes(encoding.charset());
            return true;
        } catch (IOException e) {
            throw head.unreadable(e);
        }
    }

    /** Plain UTF-16 takes its byte order from a mark, which only the first piece has. */
    private Encoding withByteOrder(Encoding found) {
        return found.charset().name().matches("UTF-(16|32)")
                ? new Encoding(
                        Decoding.wideForm(Arrays.copyOf(pending, size)).orElse(StandardCharsets.UTF_16BE), false, "")
                : found;
    }

    private void cut() {
        int width = lineFeed.length;
        long longestBytes = (long) DecodedFile.MAX_LINE_CHARS * Math.min(width, Character.BYTES);
        int start = 0;
        int lineStart = 0;
        int at = scanned;
        for (; at + width <= size; at += width) {
            if (isLineEnd(at)) {
                if (droppedBytes + at - lineStart > longestBytes) {
                    handOver(start, lineStart);
                    overlongLine.run();
                    isAfterCarriageReturn = has(carriageReturn, at);
                    droppedBytes = 0;
                    start = at + width;
                }
                lineStart = at + width;
            }
        }
        handOver(start, lineStart);
        if (droppedBytes + at - lineStart > longestBytes) {
            droppedBytes += at - lineStart;
            lineStart = at;
        }
        remove(lineStart);
        scanned = at - lineStart;
    }

    private boolean isLineEnd(int at) {
        return pending[at] <= '\r' && (has(lineFeed, at) || has(carriageReturn, at));
    }

    private boolean has(byte[] unit, int at) {
        return Arrays.equals(pending, at, at + unit.length, unit, 0, unit.length);
    }

    private void handOver(int start, int end) {
        if (start == end) {
            return;
        }
        String text = decode(start, end);
        String rest = isAfterCarriageReturn && text.startsWith("\n") ? text.substring(1) : text;
        isAfterCarriageReturn = text.endsWith("\r");
        if (!rest.isEmpty()) {
            lines.accept(rest.replace("\r\n", "\n").replace('\r', '\n'));
        }
    }

    private String decode(int start, int end) {
        try (Reader text =
                Objects.requireNonNull(encoding).decode(new ByteArrayInputStream(pending, start, end - start))) {
            return IOUtils.toString(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void remove(int count) {
        System.arraycopy(pending, count, pending, 0, size - count);
        size -= count;
    }

    /** Ends the file, and returns the last line if that has no line end. Otherwise the result is empty. */
    String finish() {
        if (encoding == null) {
            findEncoding(true);
            cut();
        }
        if (droppedBytes > 0) {
            overlongLine.run();
            return "";
        }
        return decode(0, size);
    }

    /** How many of the last bytes belong to a line that has not ended. */
    long unfinishedBytes() {
        return droppedBytes + size;
    }

    /** For a summary. */
    String encodingRemark() {
        return encoding == null ? "" : encoding.remark();
    }
}
