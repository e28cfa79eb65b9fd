package io.kappa.web.dashboard;

import static io.kappa.web.SampleOutputs.correlated;
import static io.kappa.web.SampleOutputs.entry;
import static io.kappa.web.SampleOutputs.price;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.kappa.KappaException;
import io.kappa.model.OptionType;
import io.kappa.pipeline.HedgeSignal;
import io.kappa.pipeline.Portfolio;
import io.kappa.testing.JsonLines;
import io.kappa.web.SampleDesk;
import io.kappa.web.SampleOutputs;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WebServerTest {
    private static final HttpClient CLIENT = HttpClient.newHttpClient();

    private final LiveView view = new LiveView(
            symbol -> (symbol.equals("PSI") ? SampleOutputs.SETTINGS : SampleDesk.HEDGING_BOOK).apply(symbol));
    private final AtomicBoolean ready = new AtomicBoolean();
    private final PrometheusMeterRegistry meters = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final WebServer server = start(0);

    @AfterEach
    void stop() {
        server.close();
    }

    @Test
    void probesAndMetricsFollowTheService() throws Exception {
        meters.counter("kappa.ticks.accepted").increment(3);

        assertThat(send("GET", "health").statusCode()).isEqualTo(200);
        assertThat(send("GET", "ready").statusCode()).isEqualTo(503);
        assertThat(send("HEAD", "ready").statusCode()).isEqualTo(503);
        ready.set(true);
        assertThat(send("GET", "ready").statusCode()).isEqualTo(200);
        assertThat(send("GET", "metrics").body()).contains("kappa_ticks_accepted_total 3.0");
    }

    @Test
    void anySymbolCanBeAskedFor() throws Exception {
        SampleOutputs.AWKWARD_SYMBOLS.forEach(symbol -> view.accept(correlated(symbol, 0)));

        for (String symbol : SampleOutputs.AWKWARD_SYMBOLS) {
            JsonNode answer = json("api/instrument?symbol=" + URLEncoder.encode(symbol, UTF_8));
            assertThat(answer.at("/calibration/symbol").asText()).isEqualTo(symbol);
        }
    }

    @Test
    void instrumentsAreSearchedSortedAndPaged() throws Exception {
        IntStream.range(0, 30).forEach(i -> view.accept(correlated("S" + i, i)));
        view.accept(SampleOutputs.warmingUp("S2-NEW", 0, 0));

        JsonNode answer = json("api/instruments?search=s2&sort=-spotTime&offset=9&limit=3");

        assertThat(answer.get("total").asInt()).isEqualTo(31);
        assertThat(answer.get("matched").asInt()).isEqualTo(12);
        assertThat(answer.get("rows").findValuesAsText("symbol")).containsExactly("S20", "S2", "S2-NEW");
    }

    @Test
    void totalsCoverTheWholePositionWhateverPageIsAskedFor() throws Exception {
        view.accept(entry(price("X", "LONG", 0, 4)));
        view.accept(entry(price("X", "SHORT", 0, -10)));
        view.accept(entry(price("X", "WATCHED", 0, 0)));

        JsonNode answer = json("api/chain?symbol=X&search=watched");

        assertThat(answer.get("rows").findValuesAsText("contractId")).containsExactly("WATCHED");
        assertThat(answer.at("/totals/contracts").asInt()).isEqualTo(2);
        assertThat(answer.at("/totals/value").asDouble()).isEqualTo(-6 * 3);
        assertThat(answer.at("/totals/delta").asDouble()).isEqualTo(-6 * 0.5);
    }

    @ParameterizedTest
    @CsvSource({
        "search=750+call, X930618C00750000",
        "search=750P, X930618P00750000",
        "search=puts+375.0, X930618P00375000",
        "search=75, ''",
        "search=930618+c00475, X930618C00475000",
        "search=1993-07, JULY",
        "expiry=1993-07-16T20:00:00Z, JULY",
        "held=true, X930618P00375000 X930618C00750000",
        "held=true&sort=heldValue, X930618C00750000 X930618P00375000"
    })
    void aChainIsSearchedByStrikeAndNotByTheDigitsOfItsIds(String query, String ids) throws Exception {
        SampleDesk.outputs().forEach(view);

        assertThat(String.join(
                        " ", json("api/chain?symbol=X&" + query).get("rows").findValuesAsText("contractId")))
                .isEqualTo(ids);
    }

    @Test
    void theChainsRowsAddUpToWhatIsHeldAndItsReleasedTotalsLeaveFillsOut() throws Exception {
        SampleDesk.outputs().forEach(view);

        JsonNode chain = json("api/chain?symbol=X&held=true");

        assertThat(chain.get("rows").findValuesAsText("heldValue")).containsExactly("1200.0", "-3000.0");
        assertThat(chain.at("/heldTotals/value").asDouble())
                .isEqualTo(chain.get("matchedValue").asDouble())
                .isEqualTo(-1800);
        assertThat(chain.at("/totals/value").asDouble()).isEqualTo(-3000);
    }

    @Test
    void portfoliosAreTotalledInMoneyOnceTheTopicsHaveBeenRead() throws Exception {
        SampleDesk.outputs().forEach(view);
        view.setReading(true);
        assertThat(json("api/portfolios").get("totals").isNull()).isTrue();
        assertThat(json("api/trades").get("rows")).isEmpty();
        assertError("GET", "api/portfolio?symbol=Z", 404, "still reading");
        view.setReading(false);

        JsonNode totals = json("api/portfolios?search=y").get("totals");

        assertThat(totals.get("value").asDouble()).isEqualTo(5050 - 1800);
        assertThat(totals.get("deltaPerPercent").asDouble()).isCloseTo(2 * 200 * 1.01, within(1e-9));
        assertThat(totals.get("gammaPerPercent").asDouble()).isCloseTo(2 * -8 * 1.01 * 1.01 / 2, within(1e-9));
        view.deleteLatestOf("X");
        assertThat(json("api/portfolios").at("/totals/value").asDouble()).isEqualTo(5050);
        assertThat(json("api/trades").get("rows")).isEmpty();
    }

    @Test
    void theGainIsPlottedOverOneSessionWhateverIsReadAgain() throws Exception {
        for (int minute : new int[] {0, 1, 1440, 1441, 1442, 1441, 1442, 1442}) {
            view.accept(SampleDesk.portfolio("X", minute, List.of(), 0, 0));
        }

        assertThat(json("api/portfolio?symbol=X").at("/gainPlot/series/0/y").toString())
                .isEqualTo("[14400.0,14410.0,14420.0]");
    }

    @Test
    void aContractsNextTradeHasItsQuantityPriceAndCostInOneRow() throws Exception {
        view.accept(SampleOutputs.with(
                SampleDesk.option(price("PSI", "SOLD", 0, -10), OptionType.PUT, 100),
                "hedgeContractId",
                "P90",
                "nextTradeQuantity",
                -2.0,
                "nextTradeCost",
                -500.0));
        view.accept(
                SampleDesk.portfolio("PSI", 0, List.of(new Portfolio.Holding("SOLD", -10, 0, 3.0, -3000.0)), -3000, 1));

        JsonNode trade = json("api/trades?symbol=PSI").at("/rows/0");

        assertThat(Stream.of("side", "quantity", "instrument", "type", "strike", "price", "cost")
                        .map(field -> trade.get(field).asText()))
                .containsExactly("SELL", "2.0", "P90", "PUT", "90.0", "2.5", "-500.0");
    }

    @Test
    void signalsArePagedAndSayWhenOlderOnesAreGone() throws Exception {
        IntStream.range(0, 150)
                .forEach(minute -> view.accept(
                        SampleOutputs.signal("PSI", "C", minute, HedgeSignal.Reason.REBALANCE, 0.5, minute)));
        JsonNode page = json("api/signals?symbol=PSI&offset=149");
        assertThat(page.get("rows").findValuesAsText("tradeQuantity")).containsExactly("0.0");
        assertThat(page.get("cut").asBoolean()).isFalse();
        assertThat(json("api/hedges?symbol=PSI")).hasSize(100);

        IntStream.range(150, 2001)
                .forEach(minute -> view.accept(
                        SampleOutputs.signal("PSI", "C", minute, HedgeSignal.Reason.REBALANCE, 0.5, minute)));
        assertThat(json("api/signals?symbol=PSI&limit=0").get("cut").asBoolean())
                .isTrue();
    }

    @Test
    void mistakesGetAStatusAndAReason() throws Exception {
        assertError("GET", "api/instrument?symbol=NONE", 404, "NONE");
        assertError("GET", "api/chain?symbol=NONE", 404, "NONE");
        assertError("GET", "api/hedges", 400, "?symbol=");
        assertError("GET", "api/instruments?sort=size", 400, "sigma");
        assertError("GET", "api/instruments?limit=-1", 400, "limit");
        view.accept(correlated("X", 0));
        assertError("GET", "api/chain?symbol=X&expiry=June", 400, "expiry");
        assertError("GET", "api/chain?symbol=X&held=yes", 400, "held");
        assertError("GET", "absent", 404, "absent");
        assertError("POST", "api/instruments", 405, "");
    }

    @Test
    void onLoopbackOnlyLoopbackNamesAreAnswered() throws IOException {
        assertThat(statusLineFor("localhost:9000")).contains("200");
        assertThat(statusLineFor("[::1]")).contains("200");
        assertThat(statusLineFor("desk.example")).contains("403");
        assertThat(statusLineFor("127.0.0.1.desk.example:80")).contains("403");
    }

    @Test
    void aPortInUseIsExplained() {
        assertThatThrownBy(() -> start(server.port()))
                .isInstanceOf(KappaException.class)
                .hasMessageContainingAll("127.0.0.1:" + server.port(), "--http-port");
    }

    private WebServer start(int port) {
        return WebServer.start(WebServer.LOOPBACK, port, null, view, () -> true, ready::get, meters);
    }

    private void assertError(String method, String path, int status, String reason) throws Exception {
        HttpResponse<String> response = send(method, path);
        assertThat(response.statusCode()).as(path).isEqualTo(status);
        assertThat(JsonLines.parse(response.body()).get(0).get("error").asText())
                .contains(reason);
    }

    private JsonNode json(String path) throws Exception {
        return JsonLines.parse(send("GET", path).body()).get(0);
    }

    private HttpResponse<String> send(String method, String path) throws Exception {
        HttpRequest request = HttpRequest.newBuilder(URI.create(server.url() + path))
                .method(method, HttpRequest.BodyPublishers.noBody())
                .build();
        return CLIENT.send(request, HttpResponse.BodyHandlers.ofString());
    }

    /** By hand, because Java's client will not set the Host header. */
    private String statusLineFor(String host) throws IOException {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.port())) {
            socket.getOutputStream()
                    .write(("GET /health HTTP/1.1\r\nHost: " + host + "\r\nConnection: close\r\n\r\n").getBytes(UTF_8));
            return new String(socket.getInputStream().readAllBytes(), UTF_8)
                    .lines()
                    .findFirst()
                    .orElseThrow();
        }
    }
}
