package io.kappa.tickfile.table;

import com.github.luben.zstd.Zstd;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.lz4.BlockLZ4CompressorInputStream;
import org.apache.commons.compress.compressors.lz4.FramedLZ4CompressorInputStream;
import org.apache.commons.io.IOUtils;
import org.apache.parquet.format.CompressionCodec;
import org.brotli.dec.BrotliInputStream;
import org.xerial.snappy.Snappy;

/** Unpacks the pages of one Parquet file. No page grows past its stated size, nor all together past the file's limit. */
final class ParquetCodecs {
    /** Beyond its first bytes, a file may unpack to only this many times its size. */
    private static final int MAX_RATIO = 1000;

    private static final long FREE_BYTES = 64 << 20;
    private static final int LZ4_FRAME_SIGNATURE = 0x04224d18;

    private final long maxHeldBytes;
    private final Map<String, Integer> heldBytesByHolder = new HashMap<>();
    private long heldBytes;
    private long bytesLeft;

    ParquetCodecs(long fileBytes, long heapBytes) {
        maxHeldBytes = heapBytes / 2;
        bytesLeft = FREE_BYTES + MAX_RATIO * fileBytes;
    }

    /** Call before a page is unpacked. It takes the place of the last page of its holder, such as a column. */
    void reserve(String holder, int size) throws IOException {
        heldBytes += size - Objects.requireNonNullElse(heldBytesByHolder.put(holder, size), 0);
        if (heldBytes > maxHeldBytes) {
            throw new IOException("the pages of one row pass the limit of half of Java's heap; write the file with"
                    + " smaller pages or fewer columns");
        }
    }

    byte[] unpack(CompressionCodec codec, byte[] packed, int size) throws IOException {
        bytesLeft -= Math.max(0, size);
        if (bytesLeft < 0) {
            throw new IOException("it unpacks to more than the limit of " + MAX_RATIO + " times its size");
        }
        InputStream bytes = new ByteArrayInputStream(packed);
        return switch (codec) {
            case UNCOMPRESSED -> packed;
            case ZSTD -> Zstd.decompress(packed, size);
            case GZIP -> exactly(size, new GZIPInputStream(bytes));
            case BROTLI -> exactly(size, new BrotliInputStream(bytes));
            case LZ4_RAW -> exactly(size, new BlockLZ4CompressorInputStream(bytes));
            case LZ4 -> olderLz4(packed, size);
            case SNAPPY -> {
                if (Snappy.uncompressedLength(packed) != size) {
                    throw damaged();
                }
                yield Snappy.uncompress(packed);
            }
            default -> throw new IOException("the compression is " + codec + "; write the file with Snappy or zstd");
        };
    }

    /** Under this one name, Hadoop writes blocks after their lengths, fastparquet a bare block, and early Arrow a frame. */
    private static byte[] olderLz4(byte[] packed, int size) throws IOException {
        InputStream bytes = new ByteArrayInputStream(packed);
        if (packed.length >= Integer.BYTES && ByteBuffer.wrap(packed).getInt() == LZ4_FRAME_SIGNATURE) {
            return exactly(size, new FramedLZ4CompressorInputStream(bytes));
        }
        Optional<byte[]> page = hadoopLz4(packed, size);
        return page.isPresent() ? page.get() : exactly(size, new BlockLZ4CompressorInputStream(bytes));
    }

    /** Each run has its unpacked length, and then one or more blocks after their packed lengths. Empty if they do not fit. */
    private static Optional<byte[]> hadoopLz4(byte[] bytes, int size) throws IOException {
        ByteBuffer packed = ByteBuffer.wrap(bytes);
        byte[] page = new byte[size];
        int filled = 0;
        int runEnd = 0;
        while (filled < size && packed.remaining() >= Integer.BYTES) {
            int length = packed.getInt();
            if (length <= 0 || length > (filled == runEnd ? size - filled : packed.remaining())) {
                return Optional.empty();
            }
            if (filled == runEnd) {
                runEnd += length;
            } else {
                InputStream block = new ByteArrayInputStream(bytes, packed.position(), length);
                filled += new BlockLZ4CompressorInputStream(block).readNBytes(page, filled, runEnd - filled);
                packed.position(packed.position() + length);
            }
        }
        return filled == size ? Optional.of(page) : Optional.empty();
    }

    private static byte[] exactly(int size, InputStream unpacked) throws IOException {
        try (unpacked) {
            byte[] page = IOUtils.readFully(unpacked, size);
            if (unpacked.read() >= 0) {
                throw damaged();
            }
            return page;
        }
    }

    private static IOException damaged() {
        return new IOException("a page is damaged");
    }
}
