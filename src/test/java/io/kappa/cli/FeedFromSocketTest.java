package io.kappa.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.kappa.testing.DeribitMock;
import io.kappa.testing.JsonLines;
import io.kappa.testing.KappaProcess;
import io.kappa.testing.LoopbackSocket;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.java_websocket.WebSocket;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FeedFromSocketTest {
    private static final double VOLATILITY = 0.5;
    private static final double YEAR_SECONDS = 365 * 86_400.0;

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "ws://127.0.0.1:1 | --fields must say where",
                "ws://127.0.0.1:1 --fields time | --fields has \"time\", which is not NAME=POINTER",
                "ws://127.0.0.1:1 --fields symbol=/S,price=data.p | Write /data/p",
                "ws://127.0.0.1:1 --fields symbol=/S,Price=/p | has no field \"Price\"",
                "ws://127.0.0.1:1 --fields symbol=/S,price=/p,price=/q | gives price twice",
                "ws://127.0.0.1:1 --fields symbol=/S,bid=/b | needs both bid and ask",
                "ws://127.0.0.1:1 --fields symbol=/S | needs a price",
                "ws://127.0.0.1:1 --fields price=/p --symbols A,B | has no symbol",
                "ws://127.0.0.1:1 --fields symbol=key,price=/p | only a topic's records have keys",
                "ws://127.0.0.1:1 --fields symbol=/S,price=/p --prices quotes | needs the underlying's bid and ask",
                "ws://127.0.0.1:1 --fields symbol=/S,price=/p --silence 0 | --silence",
                "ws://127.0.0.1:1 --url ws://127.0.0.1:1 | --url has no use",
                "ws://desk:sesame@127.0.0.1:1/#top --fields symbol=/S,price=/p | The address must be like",
                "kafka: --fields symbol=/S,price=/p | needs a topic's name",
                "kafka:trades --subscribe hello.json | --subscribe has no use with a topic",
                "kafka:trades --fields symbol=/S,price=/p --url 127.0.0.1 | --url must be a topic's brokers",
                "coinbase --url ws://127.0.0.1:1 | such as --symbols BTC-USD",
                "coinbase --url ws://127.0.0.1:1 --symbols X --fields price=/p | --fields has no use with coinbase",
                "binance --url ws://127.0.0.1:1 --symbols BTC-USD | like BTCUSDT",
                "deribit --url ws://127.0.0.1:1 --symbols BTC --prices quotes | --prices has no use with deribit",
                "polygon --url ws://127.0.0.1:1 --symbols O:SPY | O:SPY is no option's symbol"
            })
    void aMistakeInTheFlagsIsWrongUsage(String arguments, String cause) {
        CommandRun run = CommandRun.kappa((Object[]) ("feed " + arguments + " --bootstrap 127.0.0.1:1").split(" "));
        assertThat(run.err()).contains(cause).doesNotContain("sesame");
        assertThat(run.exitCode()).isEqualTo(2);
    }

    @Test
    void deribitAloneGivesAFitASurfaceAndABook(@TempDir Path folder) throws Exception {
        long today = Instant.now().getEpochSecond() / 86_400;
        List<String> options = new ArrayList<>();
        for (long day : new long[] {today + 30, today + 90}) {
            for (int strike = 64_000; strike <= 100_000; strike += 4000) {
                options.addAll(List.of("BTC-" + day + "-" + strike + "-C", "BTC-" + day + "-" + strike + "-P"));
            }
        }
        try (LoopbackSocket venue = new LoopbackSocket((client, number) -> {}, (client, request) -> {
                    client.send(
                            request.path("params").has("currency")
                                    ? DeribitMock.listing(request, options)
                                    : DeribitMock.granting(request));
                    if (request.at("/params/channels/0").asText().startsWith("ticker.")) {
                        playAnHour(client, options);
                    }
                });
                KappaProcess kappa = KappaProcess.start(
                        folder,
                        "feed",
                        "deribit",
                        "--symbols",
                        "BTC",
                        "--serve",
                        "--url",
                        venue.url(),
                        "--http-port",
                        0)) {
            String site = kappa.awaitErr("http://127.0.0.1:\\d+/").group();
            await().atMost(Duration.ofSeconds(60))
                    .ignoreExceptionsInstanceOf(IOException.class)
                    .untilAsserted(() -> {
                        JsonNode fit = JsonLines.parse(Deployment.get(site + "api/instrument?symbol=BTC"))
                                .get(0);
                        JsonNode book = JsonLines.parse(Deployment.get(site + "api/chain?symbol=BTC"))
                                .get(0);

                        // An hour of seconds gives sigma to within a few percent.
                        assertThat(fit.at("/calibration/sigma").asDouble()).isCloseTo(VOLATILITY, withinPercentage(10));
                        assertThat(book.path("rows")).hasSize(options.size()).allSatisfy(row -> {
                            assertThat(row.path("fromSmile").asBoolean()).isTrue();
                            // The quotes' mids are exact, while the surface may lie anywhere between bid and ask.
                            assertThat(row.path("impliedSigma").asDouble()).isCloseTo(VOLATILITY, within(1e-3));
                            assertThat(row.path("sigma").asDouble()).isCloseTo(VOLATILITY, within(0.01));
                        });
                    });
        }
    }

    /** An index of known volatility up to now, and near its end Black's prices in coins. */
    private static void playAnHour(WebSocket client, List<String> options) {
        Random random = new Random(28);
        Instant now = Instant.now();
        double spot = 80_000;
        for (int secondsAgo = 3600; secondsAgo >= 0; secondsAgo--) {
            Instant time = now.minusSeconds(secondsAgo);
            spot *= Math.exp(VOLATILITY / Math.sqrt(YEAR_SECONDS) * random.nextGaussian());
            client.send(DeribitMock.index(time, spot));
            for (String option : secondsAgo == 20 || secondsAgo == 5 ? options : List.<String>of()) {
                double coins = blackCoins(option, spot, time);
                client.send(DeribitMock.ticker(option, time, 0.99 * coins, 1.01 * coins));
            }
        }
    }

    private static double blackCoins(String option, double spot, Instant time) {
        NormalDistribution normal = new NormalDistribution(null, 0, 1);
        double moneyness = DeribitMock.strike(option) / spot;
        double deviation = VOLATILITY
                * Math.sqrt(Duration.between(time, DeribitMock.expiry(option)).toSeconds() / YEAR_SECONDS);
        double d1 = -Math.log(moneyness) / deviation + deviation / 2;
        double call = normal.cumulativeProbability(d1) - moneyness * normal.cumulativeProbability(d1 - deviation);
        return option.endsWith("C") ? call : call - 1 + moneyness;
    }
}
