package io.kappa.cli;

import static io.kappa.cli.CommandRun.kappa;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BarTimeTest {
    @TempDir
    Path folder;

    /** Hourly bars of A and half-hourly ones of B, stamped at their start, and three ticks of T. */
    private Path bars() throws IOException {
        StringBuilder text = new StringBuilder("time,symbol,price\n");
        for (int minutes = 0; minutes < 390; minutes += 30) {
            String time =
                    LocalDateTime.parse("2024-01-02T09:30").plusMinutes(minutes).toString();
            text.append(minutes % 60 == 0 ? time + ":00,A,100\n" : "").append(time + ":00,B,50\n");
        }
        text.append("2024-01-02T10:00:01.5,T,7\n2024-01-02T10:00:04.7,T,7\n2024-01-02T10:00:09.1,T,7\n");
        return Files.writeString(folder.resolve("bars.csv"), text);
    }

    @Test
    void eachSymbolsBarsMoveToTheirEndAndNoFurtherThanTheClose() throws IOException {
        CommandRun run = kappa("convert", bars(), "--bar-time", "start");

        List<String> rows = run.out().lines().skip(1).toList();
        assertThat(rows)
                .filteredOn(row -> row.contains(",A,"))
                .hasSize(7)
                .startsWith("2024-01-02T15:30:00Z,A,100")
                .endsWith("2024-01-02T20:30:00Z,A,100", "2024-01-02T21:00:00Z,A,100");
        assertThat(rows).startsWith("2024-01-02T15:00:00Z,B,50", "2024-01-02T15:00:01.500Z,T,7");
        assertThat(run.err()).contains("The rows of T are not evenly spaced");
    }

    @Test
    void theSummaryNamesTheFlagUntilItIsGiven() throws IOException {
        assertThat(kappa("convert", bars()).err())
                .contains("The bars of A, B look stamped at their start", "--bar-time start");
        assertThat(kappa("convert", bars(), "--bar-time", "end").err()).doesNotContain("--bar-time");
    }
}
