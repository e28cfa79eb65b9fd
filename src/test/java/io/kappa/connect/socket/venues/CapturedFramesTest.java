package io.kappa.connect.socket.venues;

import static io.kappa.testing.LoopbackSocket.json;
import static org.assertj.core.api.Assertions.assertThat;

import io.kappa.connect.SourceRequest.Prices;
import io.kappa.model.OptionType;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.OptionQuote;
import io.kappa.testing.DeribitMock;
import io.kappa.testing.LoopbackSocket;
import io.kappa.testing.MarketData;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Plays the venues' real frames. What they should give is cut out of their text by patterns, without a JSON parser. */
class CapturedFramesTest extends AgainstAVenue {
    private List<String> frames;

    private void playFile(String name) throws IOException {
        frames = Files.readAllLines(MarketData.file("feeds/" + name));
        server = LoopbackSocket.playing(frames);
    }

    private Stream<String> framesWith(String text) {
        return frames.stream().filter(frame -> frame.contains(json(text)));
    }

    private static String field(String frame, String key) {
        return Pattern.compile("\"" + key + "\":\"?([^\",}]*)")
                .matcher(frame)
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
    }

    private static double mid(String frame, String bid, String ask) {
        return new BigDecimal(field(frame, bid))
                .add(new BigDecimal(field(frame, ask)))
                .divide(BigDecimal.valueOf(2))
                .doubleValue();
    }

    private String[] symbols(String kind, String key) {
        return framesWith(kind).map(frame -> field(frame, key)).distinct().toArray(String[]::new);
    }

    @AfterEach
    void nothingWasRejectedOrMissing() {
        if (run != null) {
            assertThat(run.input.rejects).isEmpty();
            assertThat(run.input.gaps).isEmpty();
        }
    }

    @Test
    void coinbasesTrades() throws IOException {
        playFile("coinbase/recorded-2021.jsonl");
        connect(KnownVenue.COINBASE, symbols("'last_match'", "product_id"));
        assertThat(run.awaitTicks(97))
                .isEqualTo(framesWith("'type':'match'")
                        .map(frame -> field(frame, "product_id") + " " + Instant.parse(field(frame, "time")) + " "
                                + Double.valueOf(field(frame, "price")))
                        .toList());
    }

    @Test
    void coinbasesMidsWithoutEachProductsOpeningTicker() throws IOException {
        playFile("coinbase/recorded-2021.jsonl");
        prices = Prices.QUOTES;
        connect(KnownVenue.COINBASE, symbols("'last_match'", "product_id"));
        Set<String> opened = new HashSet<>();
        assertThat(run.awaitTicks(97))
                .isEqualTo(framesWith("'type':'ticker'")
                        .filter(frame -> !opened.add(field(frame, "product_id")))
                        .map(frame -> field(frame, "product_id") + " " + Instant.parse(field(frame, "time")) + " "
                                + mid(frame, "best_bid", "best_ask"))
                        .toList());
    }

    @Test
    void binancesTrades() throws IOException {
        playFile("binance/recorded-2021.jsonl");
        connect(KnownVenue.BINANCE, "NKNUSDT", "LRCBTC");
        assertThat(run.awaitTicks(2))
                .containsExactly("NKNUSDT 2021-10-12T00:28:43.963Z 0.3528", "LRCBTC 2021-10-12T00:28:54.486Z 6.38E-6");
    }

    @Test
    void binancesMidsAmongItsDepth() throws IOException {
        playFile("binance/recorded-2021.jsonl");
        prices = Prices.QUOTES;
        connect(KnownVenue.BINANCE, symbols("@bookTicker", "s"));
        assertThat(run.awaitTicks(84))
                .extracting(tick -> tick.replaceFirst(" .* ", " "))
                .isEqualTo(framesWith("@bookTicker")
                        .map(frame -> field(frame, "s") + " " + mid(frame, "b", "a"))
                        .toList());
    }

    @Test
    void alpacasTestStreamWhoseTradesShareOneId() throws IOException {
        playFile("alpaca/recorded-2026-test-stream.jsonl");
        connect(KnownVenue.ALPACA, "FAKEPACA");
        assertThat(run.awaitTicks(3))
                .containsExactly(
                        "FAKEPACA 2026-10-27T06:55:22.685182Z 134.56",
                        "FAKEPACA 2026-10-27T06:55:27.685046Z 134.56",
                        "FAKEPACA 2026-10-27T06:55:32.685540Z 134.56");
    }

    @Test
    void polygonsExamples() throws IOException {
        playFile("polygon/docs-examples.jsonl");
        connect(KnownVenue.POLYGON, "MSFT", "I:SPX", "O:SPY241220P00720000");
        assertThat(run.awaitTicks(2))
                .containsExactlyInAnyOrder(
                        "MSFT 2018-09-04T04:53:38.784Z 114.125", "SPX 2023-03-07T20:14:58.130Z 3988.5");
        run.until(() -> run.input.inputs.equals(
                List.of(Map.entry("SPY", new OptionQuote("SPY241220P00720000", 1_644_506_128_351_000L, 9.71, 9.81)))));
    }

    @Test
    void deribitsChainAndTickers() throws IOException {
        frames = Files.readAllLines(MarketData.file("feeds/deribit/recorded-2021.jsonl"));
        String chain = Files.readString(MarketData.file("feeds/deribit/recorded-2021-get_instruments-BTC.json"));
        String index = Files.readString(MarketData.file("feeds/deribit/index-from-tests.jsonl"));
        server = new LoopbackSocket((client, number) -> {}, (client, request) -> {
            if (request.path("method").asText().equals("public/get_instruments")) {
                client.send("{\"id\":" + request.get("id") + "," + chain.substring(1));
                frames.forEach(client::send);
                client.send(index);
            } else {
                client.send(DeribitMock.granting(request));
            }
        });
        connect(KnownVenue.DERIBIT, "BTC");

        assertThat(run.awaitTicks(1)).containsExactly("BTC " + Instant.ofEpochMilli(1_793_606_920_006L) + " 78084.19");
        assertThat(run.input.contracts)
                .hasSize(StringUtils.countMatches(chain, json("'kind':'option'")))
                .contains(Contract.of(
                        "BTC-24SEP21-40000-P", "BTC", OptionType.PUT, 40_000, Instant.parse("2021-09-24T08:00:00Z")));
        assertThat(run.input.inputs)
                .isNotEmpty()
                .isEqualTo(framesWith("'channel':'ticker.BTC-")
                        .map(frame -> Map.entry(
                                "BTC",
                                new OptionQuote(
                                        field(frame, "instrument_name"),
                                        1000 * Long.parseLong(field(frame, "timestamp")),
                                        Double.valueOf(field(frame, "best_bid_price")),
                                        Double.valueOf(field(frame, "best_ask_price")))))
                        .toList());
    }
}
