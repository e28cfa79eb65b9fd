package io.kappa.cli;

import static io.kappa.cli.CommandRun.kappa;
import static io.kappa.cli.DirectReplay.succeed;
import static io.kappa.testing.Workbooks.SHEET;
import static io.kappa.testing.Workbooks.sheet;
import static org.assertj.core.api.Assertions.assertThat;

import io.kappa.testing.MarketData;
import io.kappa.testing.Workbooks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Cells of workbooks and Parquet files that are easily taken for something else. */
class OddCellsTest {
    private static final Path FILES = Path.of("src/test/resources/odd-cells");
    private static final Path PARQUET = Path.of("src/test/resources/formats/polars.parquet");
    private static final Path PARQUET_WITHOUT_SYMBOL =
            Path.of("src/test/resources/formats/duckdb-partitioned/symbol=BRK%2FB/date=2024-01-02/data_0.parquet");
    private static final String UNSAVED = "<c><f>1+1</f><v/></c>";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "blank-last-cell.xlsx, nyse, 8, 2026-03-02T15:00:00Z, 100.7",
        "iso-dates.xlsx, nyse, 4, 2024-01-02T14:30:00.250Z, 100.04",
        "daily.xlsx, nyse, 4, 2026-03-02T21:00:00Z, 102.3",
        "daily.parquet, nyse, 4, 2024-01-02T21:00:00Z, 100.04",
        "daily-new-york.parquet, nyse, 3, 2024-03-08T21:00:00Z, 99.5",
        "daily-utc.parquet, nyse, 3, 2024-03-08T21:00:00Z, 99.5",
        "daily-utc.parquet, 24x7, 3, 2024-03-08T00:00:00Z, 99.5",
        "int96-local.parquet, nyse, 4, 2024-01-02T14:30:00.250Z, 100.04",
        "unsigned.parquet, nyse, 4, 2024-01-02T14:30:00.250Z, 2147485000",
        "unsigned-64.parquet, nyse, 2, 2024-01-02T14:30:00.250Z, 1.2e19"
    })
    void givesItsTicks(String file, String calendar, int count, String firstTime, double lastPrice) {
        CommandRun run = succeed("convert", "--calendar", calendar, FILES.resolve(file));

        assertThat(column(run, 0)).hasSize(count).startsWith(firstTime);
        assertThat(Double.parseDouble(column(run, 2).get(count - 1))).isEqualTo(lastPrice);
        assertThat(run.err()).contains(file.endsWith("xlsx") ? "; a workbook's sheet;" : "; Parquet;");
    }

    @ParameterizedTest
    @CsvSource({
        "int96-local.parquet, 2024-01-02T00:30:00.250Z, up to kappa 1.1.0",
        "../formats/int96-unstated.parquet, 2024-01-02T05:30:00.250Z, up to kappa 1.1.0",
        "../formats/int96-gzip.parquet, 2024-01-02T14:30:00.250Z, in UTC by its writer"
    })
    void theZoneDecidesInt96UnlessItsWriterStatedOne(String file, String firstTime, String remark) {
        CommandRun run = succeed("convert", "--zone", "Asia/Tokyo", FILES.resolve(file));

        assertThat(column(run, 0)).startsWith(firstTime);
        assertThat(run.err()).contains(remark);
    }

    @Test
    void midnightStaysMidnightIfALaterRowHasAnotherTime() throws IOException {
        Stream<String> midnights = Collections.nCopies(1100, "<c s='1'><v>45293</v></c>|100").stream();
        Path file = workbook(Stream.of(Stream.of("time|price"), midnights, Stream.of("<c s='1'><v>45293.5</v></c>|101"))
                .flatMap(rows -> rows)
                .toArray(String[]::new));

        assertThat(column(succeed("convert", "--zone=UTC", file), 0))
                .startsWith("2024-01-02T00:00:00Z")
                .endsWith("2024-01-02T12:00:00Z");
    }

    @Test
    void datesMayCountFrom1904OrCarryADoublesNoise() throws IOException {
        String rows = sheet(
                "time|price",
                "<c s='1'><v>43831.5</v></c>|100",
                "<c s='1' t='d'><v>2024-01-02T12:29:59.99999999999680</v></c>|101");
        Path file = Workbooks.write(
                folder.resolve("X.xlsx"),
                Map.of(SHEET, rows, "xl/workbook.xml", Workbooks.main("<workbookPr date1904='1'/>")));

        assertThat(column(succeed("convert", "--zone=UTC", file), 0))
                .containsExactly("2024-01-02T12:00:00Z", "2024-01-02T12:30:00Z");
    }

    @Test
    void blankCellsAndNotesInTheMarginCostNoTick() throws IOException {
        Path file = workbook(
                "|time|bid|ask|note",
                "|2024-01-02 10:00|10|12|open",
                "|2024-01-02 10:01|11",
                "|2024-01-02 10:02||13|||checked",
                "|2024-01-02 10:03|12|13|<c r='XFD5' s='1'/>",
                "|2024-01-02 10:04|12|14|<c t='str'><f>IF(1,\"\")</f><v></v></c>");

        assertThat(column(succeed("convert", "--strict", file), 2)).containsExactly("11", "11.5", "12", "12.5", "13");
    }

    @Test
    void anErrorIsNeitherASymbolNorAPrice() throws IOException {
        CommandRun run = succeed(
                "convert",
                workbook(
                        "symbol|time|price",
                        "X|2024-01-02 10:00|10",
                        "<c t='e'><v>#N/A</v></c>|2024-01-02 10:01|11",
                        "X|2024-01-02 10:02|<c t='e'><v>#DIV/0!</v></c>",
                        "X|2024-01-02 10:03|13"));

        assertThat(column(run, 2)).containsExactly("10", "13");
        assertThat(run.err()).contains(":3: the symbol is the spreadsheet error #N/A", ":4: the price \"#DIV/0!\"");
    }

    @ParameterizedTest
    @ValueSource(strings = {"formula-contracts.xlsx", "formula-zero.xlsx"})
    void aContractsFormulaWithoutASavedValueIsRefused(String file) {
        assertRefused(replayWith(FILES.resolve(file)), file, ":2: in cell F2: the formula has no saved value");
    }

    @ParameterizedTest
    @ValueSource(strings = {"?|X|11", "2024-01-02 10:01|?|11", "2024-01-02 10:01|X|?"})
    void aTicksFormulaWithoutASavedValueIsRefused(String row) throws IOException {
        Path file = workbook("time|symbol|price", "2024-01-02 10:00|X|10", row.replace("?", UNSAVED));

        assertRefused(kappa("convert", file), "Sheet1:3: in cell", "the formula has no saved value");
    }

    @Test
    void aFormulaThatIsNotNeededOrIsSavedDoesNoHarm() throws IOException {
        Path ticks = workbook(
                "time|price|gain",
                "2024-01-02 10:00|10|" + UNSAVED,
                "2024-01-02 10:01|<c><f>B2+1</f><v>11</v></c>|" + UNSAVED,
                "Average|" + UNSAVED);
        assertThat(succeed("convert", "--strict", ticks).out()).endsWith("Z,X,10\n2024-01-02T15:01:00Z,X,11\n");

        Path contracts = workbook(
                "id|underlying|type|strike|expiry|position|worth",
                "C1|X|call|100|2024-03-15|<c t='str'><f>IF(1,\"\")</f><v></v></c>|" + UNSAVED);
        assertThat(replayWith(contracts).err()).contains("1 contract").doesNotContain("saved value");
    }

    @Test
    void rowsThatGrowPastTheLimitsAreRefused() throws IOException {
        String longText = "<sst><si><t>" + "a".repeat(30_000) + "</t></si></sst>";
        String[] rows = Collections.nCopies(1200, "2024-01-02 10:00|10|<c t='s'><v>0</v></c>")
                .toArray(String[]::new);
        rows[0] = "time|price|note";
        Path repeated =
                Workbooks.write(folder.resolve("X.xlsx"), Map.of(SHEET, sheet(rows), "xl/sharedStrings.xml", longText));

        assertRefused(kappa("convert", repeated), "10 bytes of text for each byte");
        assertRefused(kappa("convert", FILES.resolve("wide-row.xlsx")), "row 3 passes the limit of 1000000 characters");
        assertRefused(kappa("convert", workbook("<c r='ZZZZZZ1'><v>1</v></c>")), "16384 cells");
    }

    @Test
    void pricesInRawBytesAreRefused() {
        assertRefused(
                kappa("convert", FILES.resolve("timestamp-as-price.parquet")), "\"bid_price\": the value is raw bytes");
    }

    @ParameterizedTest
    @CsvSource({
        "ts_init, 1704205800000000000, 86400000000000",
        "received, 1704205800000, 1000",
        "match, 553287559, 1",
        "orderId, 1001, 1"
    })
    void aTimeOrAnIdIsNotTakenForThePrice(String name, long first, long step) throws IOException {
        StringBuilder csv = new StringBuilder("time," + name + "\n");
        for (int i = 0; i < 5; i++) {
            csv.append("2024-01-02 10:0" + i + "," + (first + i * step) + "\n");
        }
        Path file = Files.writeString(folder.resolve("X.csv"), csv);

        assertRefused(kappa("convert", file), '"' + name + "\" holds times or ids", "--columns");
    }

    @Test
    void theFolderForNullsNamesNoSymbolAndNoDate() throws IOException {
        Path noSymbol = copy(PARQUET_WITHOUT_SYMBOL, "symbol=__HIVE_DEFAULT_PARTITION__/date=2024-01-02/0.parquet");
        Path noDate = copy(PARQUET_WITHOUT_SYMBOL, "2024-05-06/symbol=X/date=__HIVE_DEFAULT_PARTITION__/0.parquet");

        assertRefused(kappa("convert", noSymbol), "the rows have no symbol");
        assertThat(column(succeed("convert", "--symbol=Y", noSymbol), 1)).containsExactly("Y", "Y", "Y");
        assertRefused(kappa("convert", noDate), "has no date");
    }

    @Test
    void aTablesBookkeepingIsPassedOverUnlessItDisownsAFile() throws IOException {
        copy(PARQUET, "_SPX/new.parquet");
        copy(PARQUET, "_temporary/0/part-0.parquet");
        Path checkpoint = copy(PARQUET, "_delta_log/00.checkpoint.parquet");
        Files.writeString(
                checkpoint.resolveSibling("01.json"),
                "{\"add\":{\"path\":\"_SPX/new.parquet\"}}\n{\"remove\":{\"path\":\"_SPX/old%201.parquet\"}}\n");
        assertThat(column(succeed("convert", folder), 2)).containsExactly("100.01", "100.125", "99.5");

        copy(PARQUET, "_SPX/old 1.parquet");
        assertRefused(kappa("convert", folder), "01.json", "deleted or replaced");
    }

    /** The expected rows are as pyarrow reads them. */
    @Test
    void realParquetFilesAreReadOrRefusedWithTheirCause() {
        CommandRun trades = succeed("convert", "--calendar=24x7", MarketData.file("formats/btcusdt-trades.parquet"));

        assertThat(column(trades, 0)).hasSize(2001).startsWith("2021-01-08T00:00:00.278Z");
        assertThat(column(trades, 2)).startsWith("39432.48", "39439.44", "39439.22");
        assertRefused(kappa("convert", MarketData.file("formats/nautilus-64-quotes.parquet")), "raw bytes");
    }

    private static CommandRun replayWith(Path contracts) {
        return kappa(
                "replay",
                FILES.resolve("iso-dates.xlsx"),
                "--direct",
                "--starting-sigma=30%",
                "--contracts",
                contracts);
    }

    private Path workbook(String... rows) throws IOException {
        return Workbooks.write(folder.resolve("X.xlsx"), Map.of(SHEET, sheet(rows)));
    }

    private Path copy(Path file, String to) throws IOException {
        Files.createDirectories(folder.resolve(to).getParent());
        return Files.copy(file, folder.resolve(to));
    }

    private static List<String> column(CommandRun run, int index) {
        return run.out().lines().skip(1).map(line -> line.split(",", -1)[index]).toList();
    }

    private static void assertRefused(CommandRun run, String... words) {
        assertThat(run.err()).contains(words).doesNotContain("\tat ");
        assertThat(run.exitCode()).isEqualTo(1);
    }
}
