package io.kappa.connect.socket.venues;

import static io.kappa.testing.LoopbackSocket.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.kappa.config.Settings;
import io.kappa.connect.LiveSource;
import io.kappa.connect.Secrets;
import io.kappa.connect.SourceRequest;
import io.kappa.connect.SourceRequest.Prices;
import io.kappa.connect.socket.Address;
import io.kappa.connect.socket.Variables;
import io.kappa.model.ExerciseStyle;
import io.kappa.model.OptionType;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.OptionQuote;
import io.kappa.testing.LoopbackSocket;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VenuesTest extends AgainstAVenue {
    private static final String AT = " 2023-11-14T22:13:20Z ";

    @Test
    void theAddressesAreTheDocumentedOnes() throws IOException {
        String manual = Files.readString(Path.of("docs/venues.md"));
        assertThat(KnownVenue.values()).allSatisfy(venue -> assertThat(manual).contains("`" + venue.address() + "`"));
    }

    private static String match(String type, int id) {
        return json("{'type':'" + type + "','trade_id':" + id + ",'product_id':'BTC-USD','price':'" + id + "','time':'"
                + AT.strip() + "'}");
    }

    @Test
    void coinbasesLastMatchIsATickOnlyWhereItWasMissed() {
        server = new LoopbackSocket((client, number) -> {}, (client, request) -> {
            client.send(json("{'type':'subscriptions'}"));
            int connection = server.handshakes.size();
            client.send(match("last_match", List.of(10, 11, 15).get(connection - 1)));
            if (connection == 1) {
                client.send(match("match", 11));
            }
            if (connection < 3) {
                client.close(1001);
            }
        });
        LiveSource source = connect(KnownVenue.COINBASE, "btc-usd");

        assertThat(run.awaitTicks(2)).containsExactly("BTC-USD" + AT + "11.0", "BTC-USD" + AT + "15.0");
        assertThat(run.input.repeats).hasValue(1);
        assertThat(run.input.gaps).containsExactly(3L);
        assertThat(awaitRequests(3))
                .containsOnly("{'channels':['matches','heartbeat'],'product_ids':['BTC-USD'],'type':'subscribe'}");
        assertThat(source.settings()).containsExactly("symbol.BTC-USD.calendar=24x7");
    }

    @Test
    void binanceSubscribesByItsAddressAndTellsKeysApartByCase() {
        play(
                "{'stream':'btcusdt@trade','data':{'e':'trade','E':1,'s':'BTCUSDT','t':5,'p':'7.50','T':1700000000000}}",
                "{'stream':'btcusdt@trade','data':{'e':'trade','E':1,'s':'BTCUSDT','t':7,'p':'8.50','T':1700000000000}}");
        connect(KnownVenue.BINANCE, "BTCUSDT", "ETHUSDT");

        assertThat(run.awaitTicks(2)).containsExactly("BTCUSDT" + AT + "7.5", "BTCUSDT" + AT + "8.5");
        assertThat(run.input.gaps).containsExactly(1L);
        assertThat(server.handshakes.get(0).getResourceDescriptor()).isEqualTo("/?streams=btcusdt@trade/ethusdt@trade");
    }

    @Test
    void alpacaLogsInAndLeavesOutOffMarketTrades() {
        String trade = "{'T':'t','S':'AAPL','i':1,'t':'" + AT.strip() + "',";
        play(
                "[{'T':'success','msg':'connected'}]",
                "[{'T':'success','msg':'authenticated'}]",
                "[{'T':'subscription','trades':['AAPL']}]",
                "[" + trade + "'x':'D','p':1,'c':['@','I']}," + trade + "'x':'D','p':1}," + trade
                        + "'x':'P','p':2,'c':['@','Z']}," + trade + "'x':'V','p':3}]");
        settings = Settings.of("alpaca-key=from-the-settings");
        connect(KnownVenue.ALPACA, "AAPL");

        assertThat(run.awaitTicks(2)).containsExactly("AAPL" + AT + "1.0", "AAPL" + AT + "3.0");
        assertThat(run.input.repeats).hasValue(1);
        assertThat(awaitRequests(2))
                .containsExactly(
                        "{'action':'auth','key':'from-the-settings','secret':'sesame-secret'}",
                        "{'action':'subscribe','trades':['AAPL']}");
        run.until(() -> run.input.isConnected);
    }

    @Test
    void polygonHasAConnectionForEachClusterAndListsItsOptions() {
        Map<String, String> answers = Map.of(
                "/stocks Q.SPY", "{'ev':'Q','sym':'SPY','bp':600,'ap':601,'t':1700000000000}",
                "/indices V.I:SPX", "{'ev':'V','T':'I:SPX','val':6000,'t':1700000000000}",
                "/options Q.O:SPY261218P00600500,Q.O:SPX261218C06000000",
                        "{'ev':'Q','sym':'O:SPY261218P00600500','ap':9.5,'t':1700000000000}");
        server = new LoopbackSocket(
                (client, number) -> client.send(json("[{'ev':'status','status':'connected'}]")), (client, request) -> {
                    String parameters = request.path("params").asText();
                    client.send(json("["
                            + (parameters.equals("sesame-key")
                                    ? "{'ev':'status','status':'auth_success'}"
                                    : answers.get(client.getResourceDescriptor() + " " + parameters))
                            + "]"));
                });
        prices = Prices.QUOTES;
        connect(KnownVenue.POLYGON, "SPY", "I:SPX", "O:SPY261218P00600500", "O:SPX261218C06000000");

        assertThat(run.awaitTicks(2)).containsExactlyInAnyOrder("SPY" + AT + "600.5", "SPX" + AT + "6000.0");
        run.until(() -> run.input.isConnected && !run.input.inputs.isEmpty());
        assertThat(run.input.inputs)
                .containsExactly(
                        Map.entry("SPY", new OptionQuote("SPY261218P00600500", 1_700_000_000_000_000L, null, 9.5)));
        // A share's option is American and lasts to the close. The index's monthly one is settled at the open.
        assertThat(run.input.contracts)
                .containsExactly(
                        Contract.of(
                                        "SPY261218P00600500",
                                        "SPY",
                                        OptionType.PUT,
                                        600.5,
                                        Instant.parse("2026-12-18T21:00:00Z"))
                                .withMultiplier(100)
                                .withStyle(ExerciseStyle.AMERICAN),
                        Contract.of(
                                        "SPX261218C06000000",
                                        "SPX",
                                        OptionType.CALL,
                                        6000,
                                        Instant.parse("2026-12-18T14:30:00Z"))
                                .withMultiplier(100));
    }

    @Test
    void polygonLeavesOutOffMarketTrades() {
        play(
                "[{'ev':'T','sym':'SPY','i':'1','p':1,'c':[12,2],'t':1700000000000},{'ev':'T','sym':'SPY','i':'2','p':2,'c':[12,37],'t':1700000000000}]");
        connect(KnownVenue.POLYGON, "SPY");
        assertThat(run.awaitTicks(1)).containsExactly("SPY" + AT + "2.0");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "COINBASE | {'type':'error','message':'Failed to subscribe','reason':'X is not a valid product'} | coinbase refused the subscription: Failed to subscribe (X is not a valid product).",
                "ALPACA | [{'T':'error','code':402,'msg':'auth failed for sesame-secret'}] | alpaca refused the login: auth failed for [hidden] (402).",
                "ALPACA | [{'T':'error','code':405,'msg':'symbol limit exceeded'}] | symbol limit exceeded (405)",
                "ALPACA | [{'T':'error','code':406,'msg':'connection limit exceeded'}] | Stop the other program",
                "ALPACA | [{'T':'error','code':409,'msg':'insufficient subscription'}] | Your plan lacks this stream",
                "ALPACA | [{'T':'subscription','trades':[]}] | it left out X",
                "POLYGON | [{'ev':'status','status':'auth_failed','message':'bad sesame-key'}] | polygon refused the login to its stocks: bad [hidden].",
                "POLYGON | [{'ev':'status','status':'error','message':'not authorized'}] | refused the subscription to its stocks: not authorized",
                "DERIBIT | {'id':2,'result':[]} | deribit refused the subscription: it has no index of X."
            })
    void aRefusalNamesItsCause(KnownVenue venue, String frame, String cause) {
        play(frame);
        connect(venue, "X");
        assertThat(run.awaitRefusal()).contains(cause);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "COINBASE | {'type':'error','message':'read too slow'} | read too slow",
                "ALPACA | [{'T':'error','code':407,'msg':'slow client'}] | slow client (407)",
                "ALPACA | [{'T':'error','code':500,'msg':'internal error'}] | internal error (500)",
                "DERIBIT | {'id':1,'error':{'code':10028,'message':'too_many_requests'}} | too_many_requests (10028)"
            })
    void aPassingTroubleOnlyEndsTheConnection(KnownVenue venue, String frame, String cause) {
        play(frame);
        connect(venue, "X");
        assertThat(run.awaitLoss()).isEqualTo(cause);
    }

    @Test
    void alpacaMayStillCountTheConnectionThatWasJustLost() {
        play("[{'T':'subscription','trades':['X']}]", "[{'T':'error','code':406,'msg':'connection limit exceeded'}]");
        connect(KnownVenue.ALPACA, "X");
        assertThat(run.awaitLoss()).isEqualTo("connection limit exceeded (406)");
    }

    @Test
    void aMissingKeyIsAnErrorBeforeAnyConnection() {
        Variables none = new Variables(Map.of(), new Secrets());
        SourceRequest request = new SourceRequest(List.of("X"), null, settings, note -> {});
        assertThatThrownBy(() -> KnownVenue.POLYGON.source(
                        request, Address.parse("ws://127.0.0.1:1", none.secrets()), none, null))
                .hasMessage(
                        "The login needs polygon-key. Export POLYGON_API_KEY, or set polygon-key in the configuration file.");
    }
}
