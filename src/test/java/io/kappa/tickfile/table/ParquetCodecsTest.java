package io.kappa.tickfile.table;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.util.HexFormat;
import org.apache.parquet.format.CompressionCodec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ParquetCodecsTest {
    /** A mebibyte of zeros, as Arrow packs it. */
    private static final String BROTLI_ZEROS = "5bffff0f4002201e0b24f7fe01";

    private final ParquetCodecs codecs = new ParquetCodecs(0, 200);

    /** A block of n plain bytes starts with n in its upper four bits. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "50 6162636465",
                "00000005 00000006 50 6162636465",
                "00000002 00000003 20 6162 00000003 00000004 30 636465",
                "00000005 00000003 20 6162 00000004 30 636465",
                "04224d1860408205000080616263646500000000"
            })
    void theOlderLz4IsReadInEachOfItsFramings(String hex) throws IOException {
        assertThat(codecs.unpack(CompressionCodec.LZ4, bytes(hex), 5))
                .asString(US_ASCII)
                .isEqualTo("abcde");
    }

    @ParameterizedTest
    @CsvSource({"BROTLI, " + BROTLI_ZEROS, "LZ4, 50 6162636465"})
    void aPageStopsAtItsStatedSize(CompressionCodec codec, String hex) {
        assertThatIOException()
                .isThrownBy(() -> codecs.unpack(codec, bytes(hex), 4))
                .withMessageContaining("damaged");
    }

    @Test
    void pagesTogetherStopAtTheFilesLimit() throws IOException {
        for (int page = 0; page < 64; page++) {
            assertThat(codecs.unpack(CompressionCodec.BROTLI, bytes(BROTLI_ZEROS), 1 << 20))
                    .hasSize(1 << 20);
        }

        assertThatIOException()
                .isThrownBy(() -> codecs.unpack(CompressionCodec.BROTLI, bytes(BROTLI_ZEROS), 1 << 20))
                .withMessageContaining("1000 times its size");
    }

    @Test
    void thePagesThatAreHeldAtOnceMayFillHalfOfTheHeap() throws IOException {
        codecs.reserve("time", 60);
        codecs.reserve("time", 60);
        codecs.reserve("price", 40);

        assertThatIOException().isThrownBy(() -> codecs.reserve("size", 1)).withMessageContaining("heap");
    }

    private static byte[] bytes(String hex) {
        return HexFormat.of().parseHex(hex.replace(" ", ""));
    }
}
