package io.kappa.cli;

import static io.kappa.cli.CommandRun.kappa;
import static io.kappa.cli.DirectReplay.succeed;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.feed.Tick;
import io.kappa.testing.ReferenceTable;
import io.kappa.testing.Scenario;
import io.kappa.testing.Workbooks;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.apache.commons.compress.compressors.xz.XZCompressorOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZOutputStream;

/** {@code formats/make.py} and {@code odd-cells/make.py} wrote the files with the programs that they are named after. */
class FormatsTest {
    private static final Path FILES = Path.of("src/test/resources/formats");
    private static final String TICKS = """
   time,symbol,price
   2024-01-02T14:30:00.250Z,BRK/B,100.01
   2024-01-02T14:30:01Z,BRK/B,100.125
   2024-01-02T14:30:02Z,BRK/B,99.5
   """;

    @TempDir
    Path folder;

    static List<Path> tickFiles() throws IOException {
        try (Stream<Path> files = Files.list(FILES)) {
            return files.filter(file -> !file.endsWith("make.py") && !file.endsWith("desk.xlsx"))
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("tickFiles")
    void everyWritersFileGivesTheSameTicks(Path file) {
        assertThat(succeed("convert", file).out()).isEqualTo(TICKS);
    }

    @ParameterizedTest
    @ValueSource(strings = {"polars.parquet", "ticks.xlsx"})
    void aFileThatIsReadFromItsEndMayBePacked(String name) throws IOException {
        Path packed = folder.resolve("ticks.xz");
        try (OutputStream out = new XZCompressorOutputStream(Files.newOutputStream(packed))) {
            Files.copy(FILES.resolve(name), out);
        }

        assertThat(succeed("convert", packed).out()).isEqualTo(TICKS);
    }

    @ParameterizedTest
    @ValueSource(strings = {"polars.parquet", "pandas-index.parquet", "brotli.parquet", "ticks.xlsx"})
    void damageNeverBringsAStackTrace(String name) throws IOException {
        byte[] whole = Files.readAllBytes(FILES.resolve(name));
        Random random = new Random(1);
        for (int trial = 0; trial < 60; trial++) {
            byte[] damaged = trial % 6 == 0 ? Arrays.copyOf(whole, random.nextInt(whole.length)) : whole.clone();
            damaged[random.nextInt(damaged.length)] ^= (byte) (1 + random.nextInt(255));
            CommandRun run = kappa("convert", Files.write(folder.resolve(name), damaged));

            assertThat(run.err()).contains(name).doesNotContain("\tat ");
        }
    }

    @Test
    void aWorkbookGivesContractsAndActionsAndCsvKeepsTheirTextText() throws IOException {
        Path desk = FILES.resolve("desk.xlsx");
        CommandRun run = succeed(
                "replay",
                FILES.resolve("ticks.xlsx"),
                "--contracts",
                desk,
                "--actions",
                desk,
                "--direct",
                "--starting-sigma=20%",
                "--out",
                folder,
                "--out-format=csv");

        assertThat(run.err()).contains("desk.xlsx/Actions: 1 action").doesNotContain("Warning");
        assertThat(ReferenceTable.parse(Files.readString(folder.resolve("book.csv"))))
                .last()
                .satisfies(entry -> {
                    assertThat(entry.text("contractId")).isEqualTo("'=not a formula");
                    assertThat(entry.text("expiry")).isEqualTo("2024-02-16T21:00:00Z");
                    assertThat(entry.number("position")).isEqualTo(-10);
                    // 25% for 45 days adds 3.1 to the forward, and the dividend takes 1.5. At the money the call is
                    // worth 2.9.
                    assertThat(entry.number("price")).isBetween(3.2, 3.6);
                });
    }

    @Test
    void filesThatUnpackPastTheLimitsAreRefused() throws IOException {
        Path xz = folder.resolve("lines.xz");
        try (OutputStream out = new XZOutputStream(Files.newOutputStream(xz), new LZMA2Options(0))) {
            out.write("\n".repeat(40 << 20).getBytes(UTF_8));
        }
        Path json = Files.writeString(
                folder.resolve("deep.json"),
                "{\"rows\":[{\"time\":1704205800,\"price\":1},{\"a\":" + "[".repeat(100_000));

        assertThat(kappa("convert", xz).err()).contains("500 times its size");
        assertThat(kappa("convert", json).err()).contains("deep.json", "nesting depth");
        assertThat(kappa("convert", workbookWith("xl/sharedStrings.xml", "<si><t>a</t></si>".repeat(2_500_000)))
                        .err())
                .contains("32 MiB");
        assertThat(kappa("convert", workbookWith("xl/worksheets/sheet1.xml", "<a>".repeat(1_000)))
                        .err())
                .contains("levels of nesting");
        assertThat(kappa("convert", workbookWith("xl/worksheets/sheet1.xml", "<a><b><row>" + "<c/>".repeat(1 << 20)))
                        .err())
                .contains("1 MiB for a row");
    }

    private Path workbookWith(String part, String xml) throws IOException {
        return Workbooks.write(folder.resolve("large.xlsx"), Map.of(part, xml));
    }

    @ParameterizedTest
    @ValueSource(strings = {"end", "start"})
    void aChangeOfContractIsARoll(String barTime) throws IOException {
        List<Tick> ticks = Scenario.ticks("ES", Duration.ofMinutes(1), 1);
        StringBuilder rolled = new StringBuilder("time,symbol,contract,price\n");
        for (int i = 0; i < ticks.size(); i++) {
            rolled.append(Micros.toInstant(ticks.get(i).timeMicros()) + (i < 200 ? ",ES,ESH6," : ",ES,ESM6,")
                    + ticks.get(i).price() * (i < 200 ? 1 : 1.003) + "\n");
        }
        ToDoubleFunction<Path> sigma = file -> succeed("calibrate", file, "--json", "--bar-time", barTime)
                .json()
                .get(0)
                .get("sigma")
                .asDouble();

        assertThat(sigma.applyAsDouble(Files.writeString(folder.resolve("roll.csv"), rolled)))
                .isCloseTo(
                        sigma.applyAsDouble(Files.writeString(folder.resolve("plain.csv"), Scenario.csv(ticks))),
                        withinPercentage(3));
    }
}
