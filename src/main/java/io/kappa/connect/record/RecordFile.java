package io.kappa.connect.record;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.kappa.KappaException;
import io.kappa.tickfile.table.CsvOutput;
import java.io.Closeable;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.lang3.ArrayUtils;

/** One file of a recording. Rows gather in memory, and each flush adds them to its end. */
final class RecordFile implements Closeable {
    /** More than any row of a recording. */
    private static final int LONGEST_ROW_BYTES = 4096;

    private final Path path;
    private final RecordedKind kind;
    private final FileChannel channel;
    private final StringWriter unwritten = new StringWriter();
    private final Set<String> rowsInFile = new HashSet<>();
    final CsvOutput csv = new CsvOutput(unwritten);

    /** Throws a {@link KappaException} if the file holds something else, or if another feed is writing it. */
    RecordFile(Path path, RecordedKind kind) throws IOException {
        this.path = path;
        this.kind = kind;
        channel = FileChannel.open(path, CREATE, READ, WRITE);
        try {
            lock();
            prepareToAppend();
        } catch (IOException | KappaException e) {
            channel.close();
            throw e;
        }
    }

    private void lock() throws IOException {
        String taken = path + ": another feed is recording to this file. Give each feed a --record of its own.";
        try {
            if (channel.tryLock() == null) {
                throw new KappaException(taken);
            }
        } catch (OverlappingFileLockException e) {
            throw new KappaException(taken, e);
        }
    }

    private void prepareToAppend() throws IOException {
        byte[] heading = kind.heading().getBytes(UTF_8);
        if (channel.size() == 0) {
            write(kind.heading());
            return;
        }
        if (!Arrays.equals(heading, bytesAt(0, heading.length))) {
            throw new KappaException(path + ": the file is there already, and is no recording of a feed. Give --record"
                    + " another name.");
        }
        dropUnfinishedRow();
        if (kind.isOnceOnly()) {
            // Through the channel, since closing any other handle of the file would release its lock.
            new String(bytesAt(0, Math.toIntExact(channel.size())), UTF_8)
                    .lines()
                    .forEach(rowsInFile::add);
        }
        channel.position(channel.size());
    }

    /** A kill may have cut the last row short, and its price would then be another. */
    private void dropUnfinishedRow() throws IOException {
        long start = Math.max(0, channel.size() - LONGEST_ROW_BYTES);
        int lastLineEnd = ArrayUtils.lastIndexOf(bytesAt(start, (int) (channel.size() - start)), (byte) '\n');
        if (lastLineEnd < 0) {
            throw new KappaException(path + ": the recording's end is damaged. Give --record another name.");
        }
        channel.truncate(start + lastLineEnd + 1);
    }

    private byte[] bytesAt(long position, int count) throws IOException {
        return Channels.newInputStream(channel.position(position)).readNBytes(count);
    }

    boolean hasRows() throws IOException {
        return channel.size() > kind.heading().length();
    }

    void flush() throws IOException {
        csv.flush();
        String rows = unwritten.toString();
        unwritten.getBuffer().setLength(0);
        write(
                kind.isOnceOnly()
                        ? rows.lines()
                                .filter(rowsInFile::add)
                                .map(row -> row + "\n")
                                .collect(Collectors.joining())
                        : rows);
    }

    private void write(String text) throws IOException {
        for (ByteBuffer bytes = ByteBuffer.wrap(text.getBytes(UTF_8)); bytes.hasRemaining(); ) {
            channel.write(bytes);
        }
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
