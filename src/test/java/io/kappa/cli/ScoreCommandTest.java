package io.kappa.cli;

import static io.kappa.cli.CommandRun.kappa;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.kappa.testing.JsonLines;
import io.kappa.testing.MarketData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.math3.special.Gamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScoreCommandTest {
    @TempDir
    Path folder;

    private Path simulated(Object... flags) {
        Path file = folder.resolve("ticks.csv");
        kappa(Stream.concat(Stream.of("simulate", "--tau=0", "--spacing=1min", "--out", file), Stream.of(flags))
                .toArray());
        return file;
    }

    private static double figure(
            List<JsonNode> scores, String model, String horizon, int minutesAfterOpen, String field) {
        return scores.stream()
                .filter(score -> score.get("model").asText().equals(model)
                        && score.get("horizon").asText().equals(horizon)
                        && score.get("minutesAfterOpen").asInt(0) == minutesAfterOpen)
                .findFirst()
                .orElseThrow()
                .get(field)
                .asDouble();
    }

    @Test
    void theTrueModelLosesWhatChanceAloneCosts() {
        List<JsonNode> scores = kappa("score", simulated("--sessions=120"), "--window=all", "--json")
                .json();

        // Thirty minutes hold six returns, so u is chi-squared with six degrees of freedom, over six.
        assertThat(figure(scores, "constant", "THIRTY_MINUTES", 0, "loss"))
                .isCloseTo(Math.log(3) - Gamma.digamma(3), within(0.02));
        assertThat(figure(scores, "constant", "THIRTY_MINUTES", 0, "payoffOverPremium"))
                .isCloseTo(1, within(0.07));
        assertThat(figure(scores, "constant", "THIRTY_MINUTES", 0, "options")).isEqualTo(100 * 12);
        assertThat(figure(scores, "constant", "FIFTH_CLOSE", 0, "options")).isEqualTo(95 * 12);
        // Of 1,200 strangles one deviation out, the mean payoff has a standard error of 7%, and a side's of 9%.
        JsonNode strangle = scores.get(0).get("strangles").get(0);
        assertThat(List.of("payoffOverPremium", "puts", "calls"))
                .allSatisfy(side -> assertThat(strangle.get(side).asDouble()).isCloseTo(1, within(0.2)));
    }

    @Test
    void theScoreIsThatOfThePricesThatAReplayPublishes() throws IOException {
        Path ticks = simulated("--sessions=2", "--realistic");
        Path contracts = Files.writeString(
                folder.resolve("c.csv"), "id,underlying,type,strike,expiry\nC,SIM,call,100,2024-01-03T17:05:00Z\n");
        kappa("replay", ticks, "--contracts", contracts, "--direct", "--volatility=forecast", "--out", folder);
        Map<String, JsonNode> prices = new HashMap<>();
        JsonLines.parse(Files.readString(folder.resolve("prices.jsonl")))
                .forEach(price -> prices.put(price.get("time").asText(), price));
        JsonNode sold = prices.get("2024-01-03T16:35:00Z");
        JsonNode halfHour = JsonLines.parse(Files.readString(folder.resolve("forecasts.jsonl"))).stream()
                .filter(forecast -> forecast.get("time").equals(sold.get("time")))
                .findFirst()
                .orElseThrow()
                .get("terms")
                .get(1);
        double payoff =
                Math.abs(Math.log(prices.get("2024-01-03T17:05:00Z").get("spot").asDouble()
                        / sold.get("spot").asDouble()));

        assertThat(figure(
                        kappa("score", ticks, "--json").json(), "forecast", "THIRTY_MINUTES", 125, "payoffOverPremium"))
                .isCloseTo(
                        payoff / Math.sqrt(2 * halfHour.get("variance").asDouble() / Math.PI), withinPercentage(1e-9));
    }

    @Test
    void theForecastWinsOnARealisticMarketAndTheReportSaysSo() throws IOException {
        Path page = folder.resolve("score.html");

        CommandRun run = kappa("score", simulated("--sessions=60", "--realistic", "--symbol=<b>"), "--report", page);

        assertThat(run.out()).contains("40 sessions scored", "The forecast did better");
        assertThat(Files.readString(page))
                .contains("The forecast did better", "&lt;b&gt;")
                .doesNotContain("<b>");
    }

    @Test
    void whatTheTerminalWarnsOfReachesTheReport() throws IOException {
        Path ticks = simulated("--sessions=3");
        Files.writeString(ticks, "2024-01-04T21:00:00Z,X,<i>\n", StandardOpenOption.APPEND);
        Path page = folder.resolve("fit.html");

        CommandRun run = kappa("calibrate", ticks, "--report", page);

        assertThat(run.err()).containsPattern("\"<i>\".*Skipped");
        assertThat(Files.readString(page)).containsPattern("<li>.*\"&lt;i&gt;\".*Skipped");
    }

    @Test
    void tooLittleDataIsAnErrorWithItsRemedy() {
        CommandRun run = kappa("score", simulated("--sessions=1"));

        assertThat(run.exitCode()).isNotZero();
        assertThat(run.err()).contains("ticks.csv", "two or more sessions");
    }

    @Test
    void sixRealMarketsMeetTheTargets() {
        List<List<JsonNode>> markets = new ArrayList<>();
        markets.add(kappa("score", MarketData.file("shanghai/000001.XSHG_1min.zip"), "--calendar=sse", "--json")
                .json());
        markets.add(kappa("score", MarketData.file("nse-minute/banknifty-2021-2023.zip"), "--calendar=nse", "--json")
                .json());
        for (String symbol : List.of("SPY", "NVDA", "NKE", "XLF")) {
            CommandRun run = kappa(
                    "score", MarketData.file("us-minute/" + symbol + "_1min.csv.gz"), "--bar-time=start", "--json");
            assertThat(run.err()).doesNotContain("BAD_PRINT");
            markets.add(run.json());
        }

        Map.of("THIRTY_MINUTES", 0.34, "CLOSE", 0.21, "NEXT_CLOSE", 0.25, "FIFTH_CLOSE", 0.17)
                .forEach((horizon, most) -> assertThat(mean(markets, horizon, 0, "loss"))
                        .as(horizon)
                        .isLessThan(most));
        assertThat(List.of(
                        mean(markets, "THIRTY_MINUTES", 5, "payoffOverPremium"),
                        mean(markets, "THIRTY_MINUTES", 155, "payoffOverPremium"),
                        mean(markets, "NEXT_CLOSE", 0, "payoffOverPremium")))
                .allSatisfy(ratio -> assertThat(ratio).isBetween(0.9, 1.1));
    }

    private static double mean(List<List<JsonNode>> markets, String horizon, int minutesAfterOpen, String field) {
        return markets.stream()
                .mapToDouble(scores -> figure(scores, "forecast", horizon, minutesAfterOpen, field))
                .average()
                .orElseThrow();
    }
}
