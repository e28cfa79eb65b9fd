package io.kappa.tickfile.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.github.luben.zstd.ZstdInputStream;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.regex.Pattern;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorInputStream;
import org.apache.commons.io.input.ProxyInputStream;

/** What wraps a file's text, told by its first bytes rather than by its name. */
enum Packing {
    GZIP("\\x1f\\x8b"),
    ZSTD("\\x28\\xb5\\x2f\\xfd|[\\x50-\\x5f]\\x2a\\x4d\\x18"),
    BZIP2("BZh[1-9]1AY&SY"),
    XZ("\\xfd7zXZ"),
    PARQUET("PAR1[\\x00-\\x1f]"),
    WORKBOOK("PK\\x03\\x04.{26}(\\[Content_Types]\\.xml|_rels/|docProps/|xl/)"),
    OTHER_WORKBOOK("\\xd0\\xcf\\x11\\xe0"),
    ZIP("PK(\\x03\\x04|\\x05\\x06)"),
    TAR(".{257}ustar[\\x00 ]"),
    OTHER_ARCHIVE("7z\\xbc\\xaf|Rar!\\x1a|\\x04\\x22\\x4d\\x18"),
    COLUMNAR("ARROW1\\x00|\\x89HDF|DBN[\\x01-\\x08]"),
    NONE("");

    static final int SIGNATURE_BYTES = 512;
    private static final int BUFFER_BYTES = 1 << 16;

    private static final int XZ_MEMORY_KIB = 100 << 10;

    /** Beyond its first bytes, an xz file may unpack to only this many times its size. Ticks reach about 20. */
    private static final int MAX_XZ_RATIO = 500;

    private static final long XZ_FREE_BYTES = 32 << 20;

    private final Pattern signature;

    Packing(String signature) {
        this.signature = Pattern.compile(signature, Pattern.DOTALL);
    }

    static Packing of(byte[] head) {
        String bytes = new String(head, ISO_8859_1);
        for (Packing packing : values()) {
            if (packing.signature.matcher(bytes).lookingAt()) {
                return packing;
            }
        }
        return NONE;
    }

    InputStream decompress(InputStream packed) throws IOException {
        InputStream buffered = new BufferedInputStream(packed, BUFFER_BYTES);
        return switch (this) {
            case GZIP ->
                GzipCompressorInputStream.builder()
                        .setInputStream(buffered)
                        .setDecompressConcatenated(true)
                        .get();
            case ZSTD -> new ZstdInputStream(buffered);
            case XZ -> boundedXz(buffered);
            case BZIP2 -> new BZip2CompressorInputStream(buffered, true);
            default -> throw new IllegalStateException(this + " is not a compression");
        };
    }

    private static InputStream boundedXz(InputStream packed) throws IOException {
        XZCompressorInputStream xz = XZCompressorInputStream.builder()
                .setInputStream(packed)
                .setDecompressConcatenated(true)
                .setMemoryLimitKiB(XZ_MEMORY_KIB)
                .get();
        return new ProxyInputStream(xz) {
            @Override
            protected void afterRead(int count) throws IOException {
                if (xz.getUncompressedCount() > XZ_FREE_BYTES + MAX_XZ_RATIO * xz.getCompressedCount()) {
                    throw new IOException("it unpacks to more than the limit of " + MAX_XZ_RATIO + " times its size");
                }
            }
        };
    }
}
