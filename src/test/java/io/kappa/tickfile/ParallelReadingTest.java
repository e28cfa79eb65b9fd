package io.kappa.tickfile;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kappa.KappaException;
import io.kappa.calendar.Calendars;
import io.kappa.calendar.Micros;
import io.kappa.pipeline.feed.Tick;
import io.kappa.tickfile.layout.Hints;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that are long enough to be cut into blocks. The expected ticks and lines are noted as each file is written. */
class ParallelReadingTest {
    private static final int ROWS = 30_000;
    private static final Instant START = Instant.parse("2024-01-02T14:30:00Z");
    private static final TickFileSettings STRICT = new TickFileSettings(null, null, null, true, Hints.NONE, null);

    private final StringBuilder text = new StringBuilder();
    private final List<Tick> ticks = new ArrayList<>();
    private final List<Long> badLines = new ArrayList<>();

    @TempDir
    private Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"\n", "\r\n", "\r"})
    void ticksAndBadLinesAreThoseThatWereWritten(String lineEnd) throws IOException {
        Path file = messyFile(lineEnd, 100);
        Reading alone = Reading.inThreads(1, TickFileSettings.DEFAULTS, file);

        for (int threads : new int[] {2, 5}) {
            Reading shared = Reading.inThreads(threads, TickFileSettings.DEFAULTS, file);

            assertThat(shared.ticks).isEqualTo(ticks);
            assertThat(shared.badRows.stream().map(BadRow::line).toList()).isEqualTo(badLines);
            assertThat(shared.badRows).isEqualTo(alone.badRows);
            assertThat(shared.notes).isEqualTo(alone.notes);
        }
    }

    @Test
    void aStrictReadingStopsAtTheFirstBadLine() throws IOException {
        Path file = messyFile("\n", ROWS / 2);

        assertThatThrownBy(() -> Reading.inThreads(4, STRICT, file))
                .hasMessageStartingWith(file + ":" + badLines.get(0) + ":");
    }

    /** Each row's last cell runs over many lines, so a line end is hardly ever a place to cut. */
    @ParameterizedTest
    @ValueSource(ints = {1, 40})
    void aQuotedCellIsNeverCutInTwo(int lineBreaks) throws IOException {
        text.append("time,symbol,price,note\n");
        for (int row = 0; row < ROWS / 2; row++) {
            Instant time = START.plusMillis(row);
            String note = row < 2000 ? "x" : "\"x" + "\n\"\"y".repeat(lineBreaks) + "\"";
            text.append(time + ",A," + (100 + row) + "," + note + "\n");
            ticks.add(new Tick("A", Micros.of(time), 100 + row));
        }

        Reading shared = Reading.inThreads(3, STRICT, Files.writeString(folder.resolve("a.csv"), text));

        assertThat(shared.ticks).isEqualTo(ticks);
    }

    /** Only the rows above it show which pass through the repeated hour a time belongs to. */
    @Test
    void anHourThatRepeatsIsToldApartAcrossBlocks() throws IOException {
        DateTimeFormatter written = DateTimeFormatter.ofPattern("yyyy/MM/dd HH:mm:ss.SSS");
        text.append("time,symbol,price\n");
        for (int row = 0; row < ROWS; row++) {
            Instant time = Instant.parse("2023-11-05T04:30:00Z").plusMillis(400L * row);
            text.append(written.format(LocalDateTime.ofInstant(time, ZoneId.of("America/New_York"))) + ",A,5.5\n");
            ticks.add(new Tick("A", Micros.of(time), 5.5));
        }

        Reading shared = Reading.inThreads(3, STRICT, Files.writeString(folder.resolve("a.csv"), text));

        assertThat(shared.ticks).isEqualTo(ticks);
    }

    @Test
    void aLineThatIsTooLongIsNamed() throws IOException {
        Path file = messyFile("\n", ROWS);
        long line = text.chars().filter(c -> c == '\n').count() + 1;
        Files.writeString(file, text + "9".repeat(1_100_000));

        assertThatThrownBy(() -> Reading.inThreads(3, TickFileSettings.DEFAULTS, file))
                .hasMessageStartingWith(file + ":" + line + ": the line is longer");
    }

    @Test
    void theRowsBeforeTheBreakInAnArchiveAreStillJudged() throws IOException {
        Path plain = messyFile("\n", 100);
        Path packed = folder.resolve("a.csv.gz");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(packed))) {
            out.write(Files.readString(plain, UTF_8).getBytes(UTF_8));
        }
        byte[] whole = Files.readAllBytes(packed);
        Files.write(packed, Arrays.copyOf(whole, whole.length * 3 / 4));

        assertThat(badLinesBeforeTheBreak(packed, 4))
                .hasSizeGreaterThan(badLines.size() / 2)
                .isEqualTo(badLinesBeforeTheBreak(packed, 1));
    }

    private static List<Long> badLinesBeforeTheBreak(Path file, int threads) {
        List<Long> lines = new ArrayList<>();
        ReadListener listener = new ReadListener() {
            @Override
            public void skipped(BadRow row) {
                lines.add(row.line());
            }
        };
        TickReader reader =
                new TickReader(TickFileSettings.DEFAULTS, any -> Calendars.named("nyse"), listener, threads);
        assertThatThrownBy(() -> reader.read(List.of(file)))
                .isInstanceOf(KappaException.class)
                .hasMessageContaining("cut short");
        return lines;
    }

    /** After its first rows, one in twenty is bad, blank, a comment, flagged, or has a note that runs over two lines. */
    private Path messyFile(String lineEnd, int cleanRows) throws IOException {
        Random random = new Random(31);
        text.append("time,symbol,price,suspicious,note").append(lineEnd);
        long line = 2;
        for (int row = 0; row < ROWS; row++, line++) {
            Instant time = START.plusMillis(10L * row);
            String symbol = "S" + random.nextInt(3 + row / 5000);
            double price = (10_000 + random.nextInt(1000)) / 100.0;
            int kind = row < cleanRows ? -1 : random.nextInt(200);
            text.append(
                    switch (kind) {
                        case 0 -> time + "," + symbol + ",-1,0,x";
                        case 1 -> "2024-13-45T00:00:00Z," + symbol + "," + price + ",0,x";
                        case 2 -> "1850-01-02T00:00:00Z," + symbol + "," + price + ",0,x";
                        case 3 -> time + ",#N/A," + price + ",0,x";
                        case 4 -> time + "," + symbol;
                        case 5 -> "";
                        case 6 -> "# a comment";
                        case 7 -> time + "," + symbol + "," + price + ",1,x";
                        case 8 -> time + "," + symbol + "," + price + ",0,\"two" + lineEnd + "lines\"";
                        default -> time + "," + symbol + "," + price + ",0,é";
                    });
            text.append(lineEnd);
            if (kind >= 0 && kind <= 4) {
                badLines.add(line);
            } else if (kind < 0 || kind >= 8) {
                ticks.add(new Tick(symbol, Micros.of(time), price));
            }
            line += kind == 8 ? 1 : 0;
        }
        return Files.writeString(folder.resolve("a.csv"), text);
    }
}
