package io.kappa.cli;

import static io.kappa.cli.CommandRun.kappa;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.kappa.testing.JsonLines;
import io.kappa.testing.MarketData;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Oracle's earnings of June 10, 2026, after the close. */
class RealEventsTest {
    @TempDir
    Path folder;

    @Test
    void withTheEventTakenOutTheEvesQuotesComeNearToTheNextDays() throws IOException {
        List<String> rows;
        try (InputStream in = new GZIPInputStream(Files.newInputStream(MarketData.file("chains/shares/ORCL.csv.gz")))) {
            rows = new String(in.readAllBytes(), UTF_8)
                    .lines()
                    .filter(row -> row.startsWith("symbol") || row.startsWith("ORCL,2026-06-10"))
                    .toList();
        }
        Path chain = Files.write(folder.resolve("chain.csv"), rows);
        Path closes = Files.writeString(
                folder.resolve("closes.csv"),
                "symbol,time,price\nORCL,2026-06-10 15:59:59,201.26\nORCL,2026-06-10 16:00:00,201.26\n"
                        + "ORCL,2026-06-11 15:59:5%d,184.1\n".repeat(5).formatted(5, 6, 7, 8, 9));
        Path actions = Files.writeString(
                folder.resolve("actions.csv"), "symbol,type,at,value\nORCL,earnings,2026-06-10 16:05,\n");

        kappa(
                "replay",
                "--direct",
                closes,
                "--quotes",
                chain,
                "--actions",
                actions,
                "--volatility=surface",
                "--out",
                folder.resolve("out"));

        // The next day's quotes at the money gave 62%. Without the event it stays above 100%.
        List<JsonNode> surfaces = JsonLines.parse(Files.readString(folder.resolve("out/surfaces.jsonl")));
        JsonNode last = surfaces.get(surfaces.size() - 1);
        assertThat(last.get("time").asText()).startsWith("2026-06-11");
        assertThat(last.at("/expiries/0/atTheMoneyVolatility").asDouble()).isCloseTo(0.62, within(0.08));
        assertThat(surfaces.get(0).get("warnings").toString())
                .containsPattern("1[56].\\d% from the surface's term structure");
    }
}
