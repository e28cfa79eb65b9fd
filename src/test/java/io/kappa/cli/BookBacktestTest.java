package io.kappa.cli;

import static io.kappa.cli.CommandRun.kappa;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.MadeMarket;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Holds books over a made market, whose prices come from other formulas than kappa's. */
class BookBacktestTest {
    private static final String[] DAYS = {"02", "03", "04", "05", "06", "09", "10"};
    private static final double[] SPOTS = {100, 101.5, 99, 102, 102.4, 98.5, 100.3};
    private static final Map<String, Integer> BOOK =
            Map.of("C104-31", -40, "P94-31", -25, "C100-31", -30, "P98-13", 15, "C100-6", -10);

    @TempDir
    Path folder;

    private static MadeMarket market(int day) {
        return new MadeMarket(DAYS[day] + "T16:00", SPOTS[day]);
    }

    /** The chain at each of the first closes, two cents wide. */
    private Path chains(int days) throws IOException {
        StringBuilder rows = new StringBuilder("time,underlying,id,type,strike,expiry,bid,ask,spot\n");
        for (int day = 0; day < days; day++) {
            MadeMarket market = market(day);
            for (Contract option : MadeMarket.chain()) {
                if (option.expiry().isAfter(market.time) && market.price(option) > 0.02) {
                    rows.append(String.format(
                            Locale.ROOT,
                            "%s,XYZ,%s,%s,%s,%s,%.8f,%.8f,%s%n",
                            market.time,
                            option.id(),
                            option.type(),
                            option.strike(),
                            option.expiry(),
                            market.price(option) - 0.01,
                            market.price(option) + 0.01,
                            SPOTS[day]));
                }
            }
        }
        return Files.writeString(folder.resolve("chains" + days + ".csv"), rows);
    }

    private static Stream<Contract> positions() {
        return MadeMarket.chain().stream()
                .filter(option -> BOOK.containsKey(option.id()))
                .map(option -> option.withPosition(BOOK.get(option.id())));
    }

    private Path book() throws IOException {
        return Files.writeString(
                folder.resolve("book.csv"),
                positions()
                        .map(held -> String.join(
                                ",",
                                held.id(),
                                "XYZ",
                                "" + held.type(),
                                "" + held.strike(),
                                "" + held.expiry(),
                                "" + held.position(),
                                "100\n"))
                        .collect(Collectors.joining("", "id,underlying,type,strike,expiry,position,multiplier\n", "")));
    }

    private static Map<String, JsonNode> results(Object... args) {
        CommandRun run = kappa(
                Stream.concat(Stream.of("backtest", "--json"), Stream.of(args)).toArray());
        assertThat(run.exitCode()).as(run.err()).isZero();
        return run.json().stream()
                .collect(Collectors.toMap(result -> result.get("hedge").asText(), result -> result));
    }

    private static double figure(Map<String, JsonNode> results, String hedge, String name) {
        return results.get(hedge).get(name).asDouble();
    }

    @Test
    void anUnhedgedBookGainsWhatItsPricesAndItsExpiryBringWithInterest() throws IOException {
        Map<String, JsonNode> results = results("--quotes", chains(7), "--contracts", book());

        // One call expires on the fifth day, 2.4 in the money. The premium earns 5% for eight days, and its payoff
        // costs that for four.
        ToDoubleFunction<Contract> atEnd = held -> held.id().equals("C100-6")
                ? 2.4 * Math.exp(0.05 * 4 / 365)
                : market(6).price(held);
        double premium = positions()
                .mapToDouble(held -> 100 * Math.abs(held.position()) * market(0).price(held))
                .sum();
        double gain = positions()
                .mapToDouble(held -> 100
                        * held.position()
                        * (atEnd.applyAsDouble(held) - market(0).price(held) * Math.exp(0.05 * 8 / 365)))
                .sum();
        assertThat(figure(results, "NONE", "grossPremium")).isCloseTo(premium, within(0.01));
        // The interest is 0.001 of the premium, so this would notice its absence.
        assertThat(results.get("NONE").get("gains").get(0).asDouble()).isCloseTo(gain / premium, within(1e-4));
        assertThat(figure(results, "CLOSE", "spread")).isCloseTo(120 / premium, within(1e-7));
        assertThat(figure(results, "CLOSE", "optionTrades")).isEqualTo(5);
        assertThat(figure(results, "DELTA", "periodRisk")).isLessThan(figure(results, "NONE", "periodRisk") / 2);
        assertThat(figure(results, "BOOK", "periodRisk")).isLessThan(figure(results, "DELTA", "periodRisk") / 3);
        assertThat(figure(results, "BOOK", "optionTrades")).isLessThan(figure(results, "PSI", "optionTrades"));
    }

    @Test
    void aLongAndAShortOptionThatMakeAForwardAreHedgedExactlyByFinancedShares() throws IOException {
        Path forward = Files.writeString(folder.resolve("forward.csv"), """
                id,underlying,type,strike,expiry,position,multiplier
                C100-31,XYZ,call,100,%1$s,100,100
                P100-31,XYZ,put,100,%1$s,-100,100
                """.formatted(
                positions().map(Contract::expiry).max(Instant::compareTo).orElseThrow()));

        // The shares' carry comes to 0.012 of the premium.
        assertThat(figure(results("--quotes", chains(7), "--contracts", forward), "DELTA", "risk"))
                .isLessThan(0.001);
    }

    @Test
    void randomBooksFollowTheirSeedAndLaterDaysDoNotChangeAnEarlierWindow() throws IOException {
        Function<Object[], JsonNode> gains = args -> results(
                        "--quotes",
                        args[0],
                        "--books",
                        2,
                        "--positions",
                        5,
                        "--sessions",
                        3,
                        "--start-every",
                        3,
                        "--seed",
                        args[1])
                .get("BOOK")
                .get("gains");
        JsonNode all = gains.apply(new Object[] {chains(7), 1});

        assertThat(all).hasSize(4);
        assertThat(gains.apply(new Object[] {chains(4), 1})).containsExactly(all.get(0), all.get(1));
        assertThat(gains.apply(new Object[] {chains(4), 2})).doesNotContainAnyElementsOf(all);
    }

    @Test
    void theWinnerIsNamedInTheTextAndOnThePage() throws IOException {
        Path page = folder.resolve("books.html");
        CommandRun run = kappa("backtest", "--quotes", chains(7), "--contracts", book(), "--report", page);

        assertThat(run.out()).contains("1 book in 1 window of 6 sessions", "The winner is the book's hedge");
        assertThat(Files.readString(page)).contains("The winner is the book", "Risk left for the spread paid");
    }

    @Test
    void whatCannotBeHeldIsRefusedWithTheRemedy() throws IOException {
        assertThat(kappa("backtest", "--contracts", book()).err()).contains("--quotes");
        assertThat(kappa("backtest", "--quotes", chains(4), "--books", 1).err()).contains("lower --sessions");
        assertThat(kappa("backtest", "--quotes", chains(1), "--contracts", book())
                        .err())
                .contains("Give more files");
        assertThat(kappa("backtest", "--quotes", chains(4), "--contracts", book(), "--cost", "1%")
                        .err())
                .contains("share-cost");
        assertThat(kappa("backtest", "--risk-price", 1).err()).contains("has no use");
    }
}
