package io.kappa.cli;

import static io.kappa.cli.DirectReplay.succeed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.kappa.testing.JsonLines;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.numbers.gamma.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Small invented files in which a split, a dividend or a quote could bring a trade that nobody should make. */
class FalseTradeCasesTest {
    private static final Path CASES = Path.of("src/test/resources/cases");

    @TempDir
    Path out;

    private String replay(Path folder, String... more) {
        List<Object> args = new ArrayList<>(
                List.of("replay", folder.resolve("ticks.csv"), "--direct", "--starting-sigma=30%", "--out", out));
        for (String kind : List.of("contracts", "actions", "quotes")) {
            if (Files.exists(folder.resolve(kind + ".csv"))) {
                args.addAll(List.of("--" + kind, folder.resolve(kind + ".csv")));
            }
        }
        args.addAll(List.of(more));
        return succeed(args.toArray()).err();
    }

    private String replay(String name, String... more) {
        return replay(CASES.resolve(name), more);
    }

    private List<JsonNode> read(String topic) throws IOException {
        return JsonLines.parse(Files.readString(out.resolve(topic + ".jsonl")));
    }

    private List<Double> trades() throws IOException {
        return read("hedges").stream()
                .map(signal -> signal.get("tradeQuantity").asDouble())
                .filter(quantity -> quantity != 0)
                .toList();
    }

    private JsonNode lastEntry(String contractId) throws IOException {
        return read("book").stream()
                .filter(entry -> entry.get("contractId").asText().equals(contractId))
                .reduce((earlier, later) -> later)
                .orElseThrow();
    }

    @ParameterizedTest
    @CsvSource({"split-sent-again, 1.5", "split-rounded-strike, 7"})
    void aContractInItsNewTermsTradesNothing(String name, double ratio) throws IOException {
        replay(name);

        assertThat(trades()).hasSize(1);
        assertThat(lastEntry("C").get("targetQuantity").asDouble()).isCloseTo(ratio * trades().get(0), within(1e-9));
    }

    @Test
    void aChangeThatWasWrittenBeforeASplitIsRestated() throws IOException {
        replay("split-waiting-change");

        assertThat(lastEntry("C").toString()).contains("\"strike\":50.0", "\"position\":-24.0");
        assertThat(trades()).hasSize(2).allMatch(quantity -> quantity > 0);
    }

    @Test
    void aLargeDividendIsWarnedOfUnlessItIsDeclaredSpecial(@TempDir Path special) throws IOException {
        assertThat(replay("special-dividend")).contains("looks special");

        for (String name : List.of("ticks.csv", "contracts.csv", "actions.csv")) {
            String text = Files.readString(CASES.resolve("special-dividend").resolve(name));
            Files.writeString(special.resolve(name), text.replace("DIVIDEND", "SPECIAL_DIVIDEND"));
        }
        assertThat(replay(special)).doesNotContain("Warning");
        assertThat(lastEntry("C").get("strike").asDouble()).isEqualTo(90);
        // Black's formula at the money, over 33 sessions.
        assertThat(lastEntry("C").get("price").asDouble())
                .isCloseTo(90 * Erf.value(0.3 * Math.sqrt(33.0 / 252 / 8)), within(0.01));
        assertThat(trades()).hasSize(1);
    }

    @Test
    void aDividendInPenceIsRejected() throws IOException {
        assertThat(replay("pence-dividend", "--calendar=lse")).contains("INVALID_ACTION", "pence");
        assertThat(lastEntry("P").get("price").asDouble())
                .isCloseTo(lastEntry("C").get("price").asDouble(), within(1e-12));
    }

    @Test
    void signalsResumeAfterACrash() throws IOException {
        replay("crash-recovers");

        assertThat(read("hedges"))
                .extracting(signal -> signal.get("spot").asDouble())
                .allMatch(spot -> spot > 90)
                .anyMatch(spot -> spot > 105);
    }

    @Test
    void aStandardPositionIsHedgedWithTheStandardOption() throws IOException {
        replay("mini-and-standard");

        assertThat(lastEntry("HELD").get("hedgeContractId").asText()).isEqualTo("B-standard");
    }

    @Test
    void thePriceHoldsWhenQuotesStop() throws IOException {
        replay("quotes-stop", "--volatility=market");

        assertThat(lastEntry("HELD").get("price").asDouble()).isBetween(19.9, 20.3);
        assertThat(lastEntry("HELD").get("stale").asBoolean()).isTrue();
        assertThat(trades()).hasSize(1);
    }

    @Test
    void aQuoteAfterTheCloseImpliesNothing() throws IOException {
        replay("late-close", "--volatility=market");

        assertThat(lastEntry("SPY260320C00100000").toString())
                .contains("\"quoteProblem\":\"STALE\"", "\"impliedSigma\":null");
    }
}
