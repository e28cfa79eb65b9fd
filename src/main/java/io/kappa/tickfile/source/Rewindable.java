package io.kappa.tickfile.source;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Lets a pipe or an archive's entry be read again, by keeping as much of it as has been peeked at. */
final class Rewindable implements Source.Opener, AutoCloseable {
    /** What lies beyond goes to disk. An archive may hold thousands of small files, and a temporary file for each is slow. */
    private static final int MOST_BYTES_IN_MEMORY = 1 << 20;

    private final InputStream once;
    private byte[] start = {};
    private int startLength;
    private @Nullable ScratchFile rest;

    /** The stream stays its owner's to close. */
    Rewindable(InputStream once) {
        this.once = once;
    }

    @Override
    public InputStream open(boolean lastTime) {
        return new InputStream() {
            private long position;

            @Override
            public int read() throws IOException {
                byte[] one = new byte[1];
                return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
            }

            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                int count;
                if (position < startLength) {
                    count = Math.min(length, startLength - (int) position);
                    System.arraycopy(start, (int) position, into, offset, count);
                } else if (rest != null && position - startLength < rest.size()) {
                    count = (int) Math.min(length, rest.size() - (position - startLength));
                    rest.read(position - startLength, ByteBuffer.wrap(into, offset, count));
                } else {
                    count = once.read(into, offset, length);
                    if (count > 0 && !lastTime) {
                        keep(into, offset, count);
                    }
                }
                position += Math.max(count, 0);
                return count;
            }
        };
    }

    private void keep(byte[] bytes, int offset, int count) {
        if (rest == null && startLength + count <= MOST_BYTES_IN_MEMORY) {
            if (startLength + count > start.length) {
                start = Arrays.copyOf(start, 2 * (startLength + count));
            }
            System.arraycopy(bytes, offset, start, startLength, count);
            startLength += count;
        } else {
            rest = rest == null ? new ScratchFile() : rest;
            rest.append(ByteBuffer.wrap(bytes, offset, count));
        }
    }

    @Override
    public void close() {
        if (rest != null) {
            rest.close();
        }
    }
}
