package io.kappa.connect.file;

import java.util.zip.CRC32;

/**
 * How far a file has been read, with enough to know the file again under any name.
 *
 * @param offset the bytes up to the end of the last line that was passed on
 * @param checksum of the file's first bytes, and of those just before the offset
 */
record Place(long offset, long checksum) {
    /** Enough for several rows, whose times tell one file from another. */
    static final int TELLING_BYTES = 1024;

    static Place of(long offset, byte[] first, byte[] last) {
        CRC32 checksum = new CRC32();
        checksum.update(first);
        checksum.update(last);
        return new Place(offset, checksum.getValue());
    }
}
