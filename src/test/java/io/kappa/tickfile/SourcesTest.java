package io.kappa.tickfile;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.Zstd;
import io.kappa.KappaException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Packing, encodings, folders and pipes. */
class SourcesTest {
    @TempDir
    Path folder;

    @Test
    void mergesEveryKindOfPackingInAFolderByTime() throws IOException {
        write("a.csv.gz", gzip(tick(4)));
        write("deeper/b.bin", Zstd.compress(tick(2)));
        write(
                "c.zip",
                zip(Map.of("one.csv", tick(1), "two.csv.gz", gzip(tick(5)), "__MACOSX/._one.csv", new byte[99])));
        write("d.tgz", gzip(tar("three.csv", tick(3))));
        write("README.md", bytes("Some words."));
        write("holiday.csv", new byte[0]);

        Reading reading = Reading.of(folder, folder.resolve("a.csv.gz"));

        assertThat(reading.prices()).containsExactly(1.0, 2.0, 3.0, 4.0, 5.0);
        assertThat(reading.notes).hasSize(6).anyMatch(note -> note.contains("holiday.csv: empty"));
    }

    @Test
    void findsTheSymbolsOfAFileThatShowsOnlyOneInItsFirstRows() throws IOException {
        String first = "2024-01-02T14:30:00Z,AAA,10.5\n".repeat(2000);
        Path file = write("x.csv", bytes("time,listing,price\n" + first + "2024-01-02T14:30:00Z,BBB,50.5\n"));

        assertThat(Reading.of(file).symbols()).containsOnly("AAA", "BBB");
    }

    @Test
    void equalTimesKeepTheOrderOfTheirFiles() throws IOException {
        Path first = write("z.csv", tick(1));
        Path second = write("a.csv", tick(1));

        assertThat(Reading.of(first, second).symbols()).containsExactly("Z", "A");
    }

    @Test
    void readsAPipeThatMustBeSearchedToItsEndBeforeItsDatesAreClear() throws IOException {
        ByteArrayOutputStream members = new ByteArrayOutputStream();
        members.write(gzip(bytes("time,price\n" + "01/02/2024 09:30,1\n".repeat(20_000))));
        members.write(gzip(bytes("13/02/2024 09:30,2\n")));

        Reading reading = readPiped(new ByteArrayInputStream(members.toByteArray()));

        assertThat(reading.ticks).hasSize(20_001);
        assertThat(reading.notes.get(0))
                .startsWith("standard input: 20,001 ticks")
                .contains("day first");
    }

    @Test
    void refusesAnEndlessLineWithoutReadingItAll() {
        InputStream endless = new InputStream() {
            @Override
            public int read() {
                return '7';
            }

            @Override
            public int read(byte[] into, int offset, int length) {
                Arrays.fill(into, offset, offset + length, (byte) '7');
                return length;
            }
        };

        assertThatThrownBy(() -> readPiped(endless))
                .hasMessageStartingWith("standard input:1: the line is longer than the limit");
    }

    @ParameterizedTest
    @CsvSource({
        "windows-1252, Zeit;Symbol;Preis, Nestlé€",
        "windows-1251, Время;Тикер;Цена, Сбер",
        "GBK, 时间;代码;价格, 平安银行",
        "Shift_JIS, 日時;銘柄;価格, トヨタ",
        "UTF-16LE, time;symbol;price, 平安",
        "UTF-32BE, time;symbol;price, 平安"
    })
    void findsAnEncodingThatLeavesNoMark(Charset charset, String header, String symbol) throws IOException {
        Path file = write("x.csv", (header + "\r\n1704205800;" + symbol + ";1,5\r\n").getBytes(charset));

        assertThat(Reading.of(file).symbols()).containsExactly(symbol);
    }

    @Test
    void keepsLegacySymbolsApartThatComeLongAfterTheStart() throws IOException {
        String text = "1704205800,A,1.5\n".repeat(5000) + "1704205801,É,1.5\n1704205802,È,1.5\n";

        Reading reading = Reading.of(write("x.csv", text.getBytes(Charset.forName("windows-1252"))));

        assertThat(reading.symbols()).endsWith("É", "È");
    }

    @Test
    void handsOnABadRowAsItStands() throws IOException {
        Path file = write("x.csv", bytes("time;price\r\r1704205800;1\r 1704205801 ;\"-1\"\r"));

        assertThat(Reading.of(file).badRows)
                .containsExactly(
                        new BadRow(file.toString(), 4, "the price \"-1\" is not positive", " 1704205801 ;\"-1\""));
    }

    @Test
    void namesWhatIsWrongWithFilesThatAreNotWholeText() throws IOException {
        byte[] noise = new byte[4000];
        new Random(1).nextBytes(noise);
        byte[] packed = gzip(bytes("1704205800,1.5\n".repeat(100)));
        byte[] zipped = zip(Map.of("x.csv", bytes("1704205800,1.5\n".repeat(100))));

        assertRefused(write("noise.csv", noise), "noise.csv:1: this is binary data");
        assertRefused(write("cut.gz", Arrays.copyOf(packed, packed.length - 12)), "cut.gz: the file");
        assertRefused(write("cut.zip", Arrays.copyOf(zipped, 50)), "is cut short");
        assertRefused(write("book.xlsx", zip(Map.of("[Content_Types].xml", bytes("<a/>")))), "no sound xlsx workbook");
        assertRefused(folder.resolve("absent.csv"), "absent.csv: there is no such file");
    }

    private static void assertRefused(Path file, String message) {
        assertThatThrownBy(() -> Reading.of(file))
                .isInstanceOf(KappaException.class)
                .hasMessageContaining(message);
    }

    private static Reading readPiped(InputStream pipe) {
        InputStream original = System.in;
        System.setIn(pipe);
        try {
            return Reading.of(Path.of("-"));
        } finally {
            System.setIn(original);
        }
    }

    private Path write(String name, byte[] content) throws IOException {
        Path file = folder.resolve(name);
        Files.createDirectories(file.getParent());
        return Files.write(file, content);
    }

    /** A file with one tick, whose price is its second. */
    private static byte[] tick(int second) {
        return bytes("time,price\n2024-01-02T14:30:0" + second + "Z," + second + "\n");
    }

    private static byte[] bytes(String text) {
        return text.getBytes(UTF_8);
    }

    private static byte[] gzip(byte[] content) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(content);
        }
        return packed.toByteArray();
    }

    private static byte[] zip(Map<String, byte[]> entries) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (ZipOutputStream out = new ZipOutputStream(packed)) {
            for (Map.Entry<String, byte[]> entry : new TreeMap<>(entries).entrySet()) {
                out.putNextEntry(new ZipEntry(entry.getKey()));
                out.write(entry.getValue());
            }
        }
        return packed.toByteArray();
    }

    private static byte[] tar(String name, byte[] content) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (TarArchiveOutputStream out = new TarArchiveOutputStream(packed)) {
            TarArchiveEntry entry = new TarArchiveEntry(name);
            entry.setSize(content.length);
            out.putArchiveEntry(entry);
            out.write(content);
            out.closeArchiveEntry();
        }
        return packed.toByteArray();
    }
}
