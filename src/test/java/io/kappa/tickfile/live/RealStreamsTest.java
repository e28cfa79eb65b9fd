package io.kappa.tickfile.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.kappa.calendar.Calendars;
import io.kappa.pipeline.feed.Tick;
import io.kappa.testing.MarketData;
import io.kappa.tickfile.ReadListener;
import io.kappa.tickfile.SortedTicks;
import io.kappa.tickfile.TickFileSettings;
import io.kappa.tickfile.TickReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipInputStream;
import org.apache.commons.lang3.ArrayUtils;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real files that arrive in small pieces give what the reader of whole files gives. */
class RealStreamsTest {
    private static final int MOST_BYTES = 150_000;

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "taq-boeing/taq-td-ba12012008.txt, taq-td-ba12012008.txt",
        "sp500-1993/sp500-may-1993.csv, sp500-may-1993.csv",
        "us-minute/SPY_1min.csv.gz, SPY_1min.csv",
        "lean/spy/20131007_trade.zip, 20131007_spy_Trade_Tick.csv"
    })
    void piecesGiveTheTicksOfTheWholeFile(String source, String name) throws IOException {
        byte[] bytes = firstLines(MarketData.file(source));
        Path file = Files.write(folder.resolve(name), bytes);
        List<Tick> expected = new ArrayList<>();
        try (SortedTicks whole = new TickReader(
                        TickFileSettings.DEFAULTS, symbol -> Calendars.named("nyse"), ReadListener.SILENT)
                .read(List.of(file))) {
            whole.forEach((symbol, timeMicros, price) -> expected.add(new Tick(symbol, timeMicros, price)));
        }

        Streaming read = new Streaming(Streaming.settings(file.toString(), TickFileSettings.DEFAULTS));
        read.add(Arrays.copyOf(bytes, 600), 7).add(Arrays.copyOfRange(bytes, 600, bytes.length), 997);

        assertThat(read.ticks).hasSizeGreaterThan(1000).isEqualTo(expected);
        assertThat(read.notes).noneMatch(note -> note.contains("misread"));
    }

    private static byte[] firstLines(Path file) throws IOException {
        String name = file.toString();
        try (InputStream raw = Files.newInputStream(file);
                InputStream text = name.endsWith(".gz")
                        ? new GZIPInputStream(raw)
                        : name.endsWith(".zip") ? new ZipInputStream(raw) : raw) {
            if (text instanceof ZipInputStream zip) {
                zip.getNextEntry();
            }
            byte[] bytes = text.readNBytes(MOST_BYTES);
            return Arrays.copyOf(bytes, ArrayUtils.lastIndexOf(bytes, (byte) '\n') + 1);
        }
    }
}
