package io.kappa.cli;

import static io.kappa.cli.CommandRun.kappa;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.kappa.streams.Topic;
import io.kappa.testing.JsonLines;
import io.kappa.testing.KappaProcess;
import io.kappa.testing.MarketData;
import io.kappa.testing.Scenario;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReplayCommandTest {
    private static final String CONTRACTS_HEADER = "id,underlying,type,strike,expiry,position\n";

    @TempDir
    Path folder;

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private Path simulatedTicks(String moreRows) throws IOException {
        return write("ticks.csv", Scenario.csv(Scenario.ticks("A", Duration.ofMinutes(1), 2)) + moreRows);
    }

    private List<String> lines(String out, Topic topic) throws IOException {
        return Files.readAllLines(folder.resolve(out).resolve(topic + ".jsonl"));
    }

    private List<JsonNode> read(String out, Topic topic) throws IOException {
        return JsonLines.parse(String.join("\n", lines(out, topic)));
    }

    private void assertSameOutput(String out, String expected) throws IOException {
        for (Topic topic : Topic.OUTPUTS) {
            assertThat(OutputsBySymbol.of(lines(out, topic))).isEqualTo(OutputsBySymbol.of(lines(expected, topic)));
        }
    }

    @Test
    void theEmbeddedBrokerGivesTheDirectOutputAndLeavesNothingBehind() throws Exception {
        Path ticks = simulatedTicks("2026-03-03T18:00:30Z,A,-3.10\n");
        Path contracts = write("contracts.csv", CONTRACTS_HEADER + "C,A,call,100,2026-03-03,-1\n");

        kappa("replay", ticks, "--contracts", contracts, "--direct", "--out", folder.resolve("direct"));
        try (KappaProcess replay =
                KappaProcess.start(folder, "replay", ticks, "--contracts", contracts, "--out", folder.resolve("out"))) {
            assertThat(replay.awaitExit()).as(replay.err()).isZero();
            assertThat(replay.err()).contains("ticks.csv:784").doesNotContain("org.apache", "SLF4J");
            assertThat(replay.temporaryFolder()).isEmptyDirectory();
        }

        assertSameOutput("out", "direct");
        assertThat(last(read("out", Topic.PRICES)).get("state").asText()).isEqualTo("EXPIRED");
        assertThat(read("out", Topic.REJECTS))
                .extracting(reject -> reject.get("offset").asLong())
                .containsExactly(784L);
    }

    @Test
    void theIndexOfMay1993ShowsItsCorrelationThroughARealBroker() throws IOException {
        Path ticks = MarketData.file("sp500-1993/sp500-may-1993.csv");
        Path contracts = write("contracts.csv", CONTRACTS_HEADER + "SPX-450C,SPX,call,450,1993-06-18,-1\n");

        CommandRun run = kappa(
                "replay", ticks, "--contracts", contracts, "--window=all", "--json", "--out", folder.resolve("k"));
        kappa("replay", ticks, "--contracts", contracts, "--window=all", "--direct", "--out", folder.resolve("d"));

        JsonNode index = run.json().get(1);
        assertThat(index.get("symbol").asText()).isEqualTo("SPX");
        assertThat(index.get("sigma").asDouble()).isBetween(0.084, 0.094);
        assertThat(index.get("tauSeconds").asDouble()).isBetween(130.0, 200.0);
        assertThat(kappa("calibrate", ticks, "--window=all", "--json").out()).isEqualTo(run.out());
        List<JsonNode> prices = read("k", Topic.PRICES);
        assertThat(prices.get(0).get("time").asText()).startsWith("1993-05-03");
        assertThat(last(prices).get("time").asText()).isEqualTo("1993-05-27T19:47:00Z");
        assertThat(last(read("k", Topic.HEDGES)).get("time").asText()).startsWith("1993-05-27");
        assertSameOutput("k", "d");
    }

    @Test
    void aServedReplayStaysHealthyAfterItsEnd() throws Exception {
        try (KappaProcess replay = KappaProcess.start(folder, "replay", simulatedTicks(""), "--serve")) {
            URI dashboard = URI.create(replay.awaitErr("Dashboard: (\\S+)").group(1));
            replay.awaitErr("The replay has ended");

            assertThat(dashboard.resolve("health").toURL().openStream()).hasContent("healthy");
            assertThat(dashboard.resolve("ready").toURL().openStream()).hasContent("ready");
            assertThat(replay.terminate()).isZero();
        }
    }

    @Test
    void ticksOutsideTheCalendarFailWithTheFlagsToTry() throws IOException {
        CommandRun run = kappa("calibrate", simulatedTicks(""), "--calendar", "tse");

        assertThat(run.exitCode()).isEqualTo(1);
        assertThat(run.err()).contains("outside the trading hours of tse", "--calendar", "--zone");
    }

    @Test
    void unknownHolidaysAndAnUnderlyingWithoutTicksAreEachSaidOnce() throws IOException {
        Path contracts =
                write("contracts.csv", CONTRACTS_HEADER + "C,A,call,100,2026-06-18,0\nP,AA,put,100,2026-06-18,0\n");

        CommandRun run = kappa("replay", simulatedTicks(""), "--contracts", contracts, "--direct", "--calendar=cme");

        assertThat(run.exitCode()).isZero();
        assertThat(run.err()).containsOnlyOnce("does not list the holidays").containsOnlyOnce("no ticks of AA");
    }

    @Test
    void aUsersMistakeGetsAMessageAndTheRightExitCode() throws IOException {
        Path ticks = simulatedTicks("");
        List<CommandRun> wrongUsage = List.of(
                kappa("replay"),
                kappa("replay", ticks, "--speed", "0"),
                kappa("replay", ticks, "--direct", "--bootstrap", "127.0.0.1:1"),
                kappa("publish"),
                kappa("tail", "pricez"),
                kappa("broker", "--port", "70000"),
                kappa("demo", "--serve", "--http-port", "x"));
        List<CommandRun> badInput = List.of(
                kappa("replay", folder.resolve("absent.csv")),
                kappa("replay", ticks, "--direct", "--out", ticks),
                kappa("broker", "--port", "0", "--dir", folder));

        assertThat(wrongUsage).extracting(CommandRun::exitCode).containsOnly(2);
        assertThat(badInput).extracting(CommandRun::exitCode).containsOnly(1);
        assertThat(badInput)
                .allSatisfy(
                        run -> assertThat(run.err()).contains(folder.toString()).doesNotContain("\tat "));
    }

    private static JsonNode last(List<JsonNode> records) {
        return records.get(records.size() - 1);
    }
}
