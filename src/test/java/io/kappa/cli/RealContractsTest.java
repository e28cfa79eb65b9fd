package io.kappa.cli;

import static io.kappa.cli.CommandRun.kappa;
import static io.kappa.cli.DirectReplay.succeed;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.kappa.calendar.Calendars;
import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.model.Expiry;
import io.kappa.model.ExpiryPricer;
import io.kappa.model.ModelParameters;
import io.kappa.model.OptionType;
import io.kappa.pipeline.feed.Tick;
import io.kappa.simulation.TickSimulator;
import io.kappa.testing.JsonLines;
import io.kappa.testing.MarketData;
import io.kappa.testing.ReferenceTable;
import io.kappa.testing.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Contracts, actions and quotes as people write them, through the commands. */
class RealContractsTest {
    @TempDir
    Path folder;

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private CommandRun replay(String symbol, Object... more) throws IOException {
        Path ticks = file(
                "ticks.csv",
                "time,symbol,price\n"
                        + IntStream.range(0, 3)
                                .mapToObj(minute -> "2026-01-20T10:0" + minute + ":00-05:00," + symbol + ",100\n")
                                .collect(Collectors.joining()));
        return kappa(ArrayUtils.addAll(
                new Object[] {"replay", ticks, "--direct", "--starting-sigma=20%", "--out", folder}, more));
    }

    /** Each contract's last entry. */
    private Map<String, JsonNode> book() throws IOException {
        return JsonLines.parse(Files.readString(folder.resolve("book.jsonl"))).stream()
                .collect(Collectors.toMap(
                        entry -> entry.get("contractId").asText(), entry -> entry, (earlier, later) -> later));
    }

    @Test
    void theReferenceFilesPricesAreMet() throws IOException {
        List<ReferenceTable.Row> rows = ReferenceTable.parse(
                succeed("price", "--batch", file("american.csv", ReferenceTable.text("american.csv")))
                        .out());

        assertThat(rows)
                .hasSize(90)
                .allSatisfy(
                        row -> assertThat(row.number("price")).isCloseTo(row.number("expectedPrice"), within(0.002)));
    }

    @Test
    void priceTakesAStyleAndDividendsAndImpliesTheirSigma() {
        // A row of the reference file, whose sigma is 60%.
        JsonNode priced = succeed(
                        "price",
                        "--style=american",
                        "--spot=106.87",
                        "--strike=100",
                        "--expiry=0.2y",
                        "--rate=5%",
                        "--dividend=0.032876712y:1.68",
                        "--price=14.29433",
                        "--json")
                .json()
                .get(0);

        assertThat(priced.get("sigma").asDouble()).isCloseTo(0.6, within(2e-4));
    }

    @Test
    void termsAreReadAsADeskWritesThem() throws IOException {
        CommandRun run = replay("BRK.B", "--contracts", file("contracts.csv", """
    id,underlying,type,strike,expiry,rate,style,multiplier,position
    AMERICAN,brk.b,put,130,2027-01-15,5%,American,100,(10)
    MIDNIGHT,BRK/B,call,100,2026-01-20T00:00:00.000000000Z,-0.62,,,10-
    BRKB  260220C00495000,,,,,,,,
    ODD,BRK.B,put,130,2027-01-15,,Bermudan,,
    """));

        assertThat(book().get("AMERICAN").get("value").asDouble()).isEqualTo(-30_000);
        assertThat(book().get("MIDNIGHT").get("expiry").asText()).isEqualTo("2026-01-20T21:00:00Z");
        assertThat(book().get("MIDNIGHT").get("position").asDouble()).isEqualTo(-10);
        assertThat(book())
                .hasSize(3)
                .allSatisfy(
                        (id, entry) -> assertThat(entry.get("price").isNumber()).isTrue());
        assertThat(run.err())
                .contains(
                        "at midnight",
                        "means -62%",
                        "taken as European",
                        "contracts.csv:5: style must be european or american");
    }

    @ParameterizedTest
    @ValueSource(strings = {"DJX", "VIX"})
    void someIndexesExpireAtTheOpen(String root) throws IOException {
        replay(root, "--contracts", file("contracts.csv", "id\n" + root + "260218C00100000\n"));

        assertThat(book().values())
                .extracting(entry -> entry.get("expiry").asText())
                .containsExactly("2026-02-18T14:30:00Z");
    }

    @Test
    void aBadActionRefusesItsFile() throws IOException {
        CommandRun run = replay(
                "XYZ",
                "--actions",
                file("actions.csv", "symbol,type,at,value\nXYZ,split,2026-01-21,3:2\nXYZ,spinoff,2026-01-22,1\n"));

        assertThat(run.exitCode()).isOne();
        assertThat(run.err()).contains("actions.csv:3: type must be dividend or split or roll or special_dividend");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time,contractId,bid,ask\n2026-01-20T15:01:00Z,MINE,2.5,2.7",
                "ts_event,symbol,bid_px_00,ask_px_00,bid_sz_00\n1768921260000000000,XYZ   260220C00100000,2.5,2.7,10",
                "underlying_symbol;quote_datetime;expiration;strike;option_type;underlying_bid;bid;ask\nXYZ;2026-01-20 10:01:00;2026-02-20;100;C;99,9;2,5;2,7",
                "root,expiration,strike,right,ms_of_day,bid,ask,date\nXYZ,20260220,100,C,36060000,2.5,2.7,20260120",
                "{\"time\":\"2026-01-20T15:01:00Z\",\"ticker\":\"O:XYZ260220C00100000\",\"bid_price\":2.5,\"ask_price\":2.7}"
            })
    void quotesFindTheirContractInAnyLayout(String quotes) throws IOException {
        CommandRun run = replay(
                "XYZ",
                "--contracts",
                file("contracts.csv", "id,underlying,type,strike,expiry\nMINE,XYZ,call,100,2026-02-20\n"),
                "--quotes",
                file("quotes.txt", quotes));

        assertThat(run.exitCode()).as(run.err()).isZero();
        assertThat(book()).containsOnlyKeys("MINE");
        assertThat(book().get("MINE").toString())
                .contains("\"bid\":2.5,\"ask\":2.7,\"quoteTime\":\"2026-01-20T15:01:00Z\"");
    }

    @Test
    void leansFilesNameTheirContractAndLeaveOutASideThatStands() throws IOException {
        replay(
                "XYZ",
                "--quotes",
                file(
                        "20260120_xyz_minute_quote_american_put_1050000_20260220.csv",
                        "36000000,1,1,1,55000,3,1,1,1,57000,4\n36060000,,,,,0,1,1,1,58000,4\n"));

        assertThat(book().get("XYZ260220P00105000").toString())
                .contains("\"style\":\"AMERICAN\"", "\"bid\":5.5,\"ask\":5.8");
    }

    @Test
    void applesSevenForOneTradesNothingAndLeavesSigmaOrdinary() throws IOException {
        Path contracts = file(
                "contracts.csv",
                "id,underlying,type,strike,expiry,position,style,multiplier\nC,AAPL,call,644,2014-07-18,-10,american,100\n");
        CommandRun run = succeed(
                "replay",
                MarketData.file("lean/aapl"),
                "--direct",
                "--json",
                "--out",
                folder,
                "--contracts",
                contracts,
                "--actions",
                file("actions.csv", "symbol,type,at,value\naapl,SPLIT,2014-06-09,7-for-1\n"));

        assertThat(run.json().get(0).get("sigma").asDouble()).isBetween(0.1, 0.3);
        assertThat(run.err()).doesNotContain("Warning");
        assertThat(book().get("C").toString()).contains("\"strike\":92.0", "\"position\":-70.0");
        assertThat(JsonLines.parse(Files.readString(folder.resolve("hedges.jsonl"))))
                .filteredOn(signal -> signal.get("tradeQuantity").asDouble() != 0)
                .extracting(signal -> signal.get("reason").asText())
                .containsOnly("OPEN", "REBALANCE")
                .containsOnlyOnce("OPEN");
    }

    /** The quotes are the model's own prices, so a hedge's only errors are its steps and the spread. */
    @Test
    void aBacktestOnQuotesPaysTheSpreadAndConverges() throws IOException {
        TradingCalendar nyse = Calendars.named("nyse");
        ModelParameters truth = new ModelParameters(1e-4, 0);
        List<Tick> ticks = TickSimulator.of("XYZ", nyse, truth)
                .start(LocalDate.of(2026, 3, 2))
                .spacing(Duration.ofMinutes(1))
                .build()
                .sessions(4)
                .toList();
        StringBuilder quotes = new StringBuilder("time,symbol,bid,ask\n");
        for (Tick tick : ticks) {
            ExpiryPricer pricer = new ExpiryPricer(
                    truth,
                    new Expiry(
                            nyse.tradingSecondsBetween(
                                    tick.timeMicros(), Micros.of(Instant.parse("2026-03-20T20:00:00Z"))),
                            0,
                            0,
                            0));
            for (int strike = 94; strike <= 106; strike += 3) {
                double price = pricer.price(OptionType.CALL, tick.price(), strike);
                quotes.append(String.format(
                        Locale.ROOT,
                        "%s,XYZ260320C%05d000,%f,%f%n",
                        Micros.toInstant(tick.timeMicros()),
                        strike,
                        price - 0.01,
                        price + 0.01));
            }
        }

        JsonNode psi = succeed(
                        "backtest",
                        file("ticks.csv", Scenario.csv(ticks)),
                        "--quotes",
                        file("quotes.csv", quotes.toString()),
                        "--volatility=market",
                        "--rebalances=320",
                        "--json")
                .json()
                .get(0);

        assertThat(psi.get("deviation").asDouble()).isLessThan(0.005);
        assertThat(psi.get("costs").asDouble()).isPositive();
        assertThat(psi.get("mean").asDouble() + psi.get("costs").asDouble())
                .isCloseTo(-0.01 / psi.get("premium").asDouble(), within(0.001));
    }
}
