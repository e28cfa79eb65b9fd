package io.kappa.connect.file;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;

/** One file that is read as it grows. It stays the same file when it is renamed, and notices when it is written afresh. */
final class OpenFile implements Closeable {
    /** From {@link #read}: the file no longer has the bytes that were read last. */
    static final int REWRITTEN = -1;

    private final FileChannel channel;
    private final Object identity;

    /** Room for the bytes that are read again, and for a piece. */
    private final byte[] window = new byte[Place.TELLING_BYTES + PipeSource.PIECE_BYTES];

    /** The first and the latest bytes as they were read. A place is taken from these, since the file may have changed by then. */
    private byte[] first = {};

    private byte[] latest = {};
    private long position;

    OpenFile(Path path) throws IOException {
        identity = identityOf(path);
        channel = FileChannel.open(path);
        if (!isAt(path)) {
            channel.close();
            throw new IOException("it was replaced while it was opened");
        }
    }

    /** Windows has no keys for files. */
    private static Object identityOf(Path path) throws IOException {
        BasicFileAttributes file = Files.readAttributes(path, BasicFileAttributes.class);
        return Objects.requireNonNullElse(file.fileKey(), file.creationTime());
    }

    /** Whether the path leads to this file now. */
    boolean isAt(Path path) throws IOException {
        try {
            return identity.equals(identityOf(path));
        } catch (NoSuchFileException e) {
            return false;
        }
    }

    /**
     * Reads on, up to {@code end} at most, and returns the number of bytes or {@link #REWRITTEN}. The last bytes are read again
     * in the same call, since a file that was truncated may already have grown past its old length.
     */
    int read(byte[] piece, long end) throws IOException {
        int known = Math.min(latest.length, Place.TELLING_BYTES);
        int most = (int) Math.min(PipeSource.PIECE_BYTES, end - position);
        int count = Math.max(0, channel.read(ByteBuffer.wrap(window, 0, known + most), position - known)) - known;
        if (count < 0 || !Arrays.equals(latest, latest.length - known, latest.length, window, 0, known)) {
            return REWRITTEN;
        }
        if (count > 0) {
            System.arraycopy(window, known, piece, 0, count);
            latest = Arrays.copyOf(window, known + count);
            first = position < Place.TELLING_BYTES
                    ? Arrays.copyOf(latest, Math.min(latest.length, Place.TELLING_BYTES))
                    : first;
            position += count;
        }
        return count;
    }

    long position() {
        return position;
    }

    long size() throws IOException {
        return channel.size();
    }

    /** Takes over the reading of the file that this is a copy of. */
    void continueFrom(OpenFile original) {
        first = original.first;
        latest = original.latest;
        position = original.position;
    }

    /** The place so many bytes before the position. Empty if that lies before the last piece. */
    Optional<Place> placeBefore(long bytes) {
        long offset = position - bytes;
        int length = (int) Math.min(offset, Place.TELLING_BYTES);
        long end = latest.length - bytes;
        return end < length
                ? Optional.empty()
                : Optional.of(Place.of(
                        offset, Arrays.copyOf(first, length), Arrays.copyOfRange(latest, (int) end - length, (int)
                                end)));
    }

    /** Whether this is the file that the place was taken in, or a copy of it. */
    boolean has(Place place) throws IOException {
        long offset = place.offset();
        return size() >= offset
                && Place.of(offset, bytesBefore(Math.min(offset, Place.TELLING_BYTES)), bytesBefore(offset))
                        .equals(place);
    }

    private byte[] bytesBefore(long end) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate((int) Math.min(end, Place.TELLING_BYTES));
        channel.read(bytes, end - bytes.capacity());
        return bytes.array();
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
