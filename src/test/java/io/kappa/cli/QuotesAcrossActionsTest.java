package io.kappa.cli;

import static io.kappa.cli.CommandRun.kappa;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.kappa.testing.JsonLines;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * XYZ trades for a few seconds on each day from Monday 2 March 2026, and calls of 17 April are quoted. A line of the
 * book reads "id strike xmultiplier position bid".
 */
class QuotesAcrossActionsTest {
    private static final String HELD = "XYZ260417C00100000";
    private static final String HOLDING = "id,position,style,multiplier\n" + HELD + ",-10,american,100\n";
    private static final String BY_SYMBOL = "time,symbol,bid,ask";
    private static final String DESK_ROWS = "id,underlying,type,strike,expiry,position,multiplier,effectiveFrom\n";

    @TempDir
    Path folder;

    @Test
    void afterAWholeSplitTheNewSymbolIsTheHeldOptionAndTheOldOneIsAnother() throws IOException {
        market("SPLIT,2026-03-03,4", 100, 25);

        replay(HOLDING, BY_SYMBOL, quote(2, HELD, 4), quote(3, "XYZ260417C00025000", 1), quote(3, HELD, 0.01));

        assertThat(book()).containsExactly(HELD + " 25 x100 -40 1", HELD + "@2026-03-03 100 x100 0 0.01");
        assertThat(tradedAfterMonday()).isCloseTo(0, within(0.5));
    }

    @Test
    void afterAnotherSplitTheRootHasADigitAndThePremiumIsForTheOldMultiplier() throws IOException {
        market("SPLIT,2026-03-03,3:2", 100, 66.6667);

        String notes = replay(
                HOLDING, BY_SYMBOL, quote(2, HELD, 4), quote(3, "XYZ1260417C00100000", 4.5), quote(3, HELD, 0.01));

        assertThat(book()).containsExactly(HELD + " 66.6667 x150 -10 3", HELD + "@2026-03-03 100 x100 0 0.01");
        assertThat(tradedAfterMonday()).isCloseTo(0, within(0.5));
        assertThat(notes).contains("XYZ1 read as the options that the split of 2026-03-03 adjusted");
    }

    @Test
    void aReverseSplitAdjustsTheRootTooAndAnOptionFirstQuotedAfterItCoversAsMuch() throws IOException {
        market("SPLIT,2026-03-03,1:10", 100, 1000);

        replay(HOLDING, BY_SYMBOL, quote(3, "XYZ1260417C00100000", 4), quote(3, "XYZ1260417C00095000", 7));

        assertThat(book()).containsExactly("XYZ1260417C00095000 950 x10 0 70", HELD + " 1000 x10 -10 40");
    }

    @ParameterizedTest
    @ValueSource(strings = {"SPECIAL_DIVIDEND", "special dividend", "Special", "special-div", "Special Cash Dividend"})
    void aSpecialDividendMovesEachQuoteDownTheChain(String type) throws IOException {
        market(type + ",2026-03-03,10", 100, 90);

        replay(
                HOLDING,
                BY_SYMBOL,
                quote(2, "XYZ260417C00110000", 1),
                quote(3, HELD, 0.9),
                quote(3, "XYZ260417C00090000", 3.7));

        assertThat(book()).containsExactly(HELD + " 90 x100 -10 3.7", "XYZ260417C00110000 100 x100 0 0.9");
    }

    /** The clearing house rounds at each step: 100/7 to 14.29, and half of that to 7.15, where 100/14 is 7.14. */
    @Test
    void roundedStrikesAreFollowedThroughSeveralActionsInAnyOrderOfRows() throws IOException {
        market("SPLIT,2026-03-04,2\nXYZ,SPECIAL,2026-03-05,1\nXYZ,SPLIT,2026-03-03,7", 100, 14.2857, 7.1429, 6.1429);
        List<String> rows = new ArrayList<>(List.of(
                quote(2, "XYZ260417C00105000", 2),
                quote(3, "XYZ260417C00014290", 0.6),
                quote(3, "XYZ260417C00014000", 0.7),
                quote(4, "XYZ260417C00007150", 0.3),
                quote(5, "XYZ260417C00006150", 0.25),
                quote(5, "XYZ260417C00006000", 0.35),
                quote(5, "XYZ260417C00006500", 0.1)));

        for (int order = 0; order < 2; order++) {
            replay(HOLDING, BY_SYMBOL, rows.toArray(String[]::new));
            assertThat(book())
                    .containsExactly(
                            "XYZ260417C00014000 6 x100 0 0.35",
                            HELD + " 6.14286 x100 -140 0.25",
                            "XYZ260417C00105000 6.5 x100 0 0.1");
            Collections.reverse(rows);
        }
    }

    @Test
    void eachSplitThatAdjustsRootsHasItsOwnDigit() throws IOException {
        market("SPLIT,2026-03-03,5:4\nXYZ,SPLIT,2026-03-04,5:4\nXYZ,SPLIT,2026-03-05,2", 100, 80, 64, 32);

        replay(
                HOLDING,
                BY_SYMBOL,
                quote(3, "XYZ260417C00080000", 3),
                quote(5, "XYZ1260417C00050000", 2.5),
                quote(5, "XYZ2260417C00040000", 1.5));

        assertThat(book()).containsExactly("XYZ260417C00080000 32 x125 0 1.2", HELD + " 32 x156.25 -20 1.6");
    }

    @Test
    void aRootWithADigitIsAnotherUnderlyingUnlessSuchASplitIsDeclared() throws IOException {
        market("SPLIT,2026-03-03,2", 100, 50);

        assertThat(replay(HOLDING, BY_SYMBOL, quote(3, "XYZ1260417C00050000", 9)))
                .contains("no ticks of XYZ1");
        assertThat(book()).contains(HELD + " 50 x100 -20 none");
    }

    @Test
    void aDigitThatWasInUseBeforeTheSplitIsNotItsOwn() throws IOException {
        market("SPLIT,2026-03-03,3:2", 100, 66.6667);
        String older = "XYZ1260417C00100000";
        String adjusted = quote(3, "XYZ2260417C00100000", 4.5);

        assertThat(replay(HOLDING, BY_SYMBOL, adjusted, quote(2, older, 9), quote(3, older, 9)))
                .contains("quotes of XYZ1 left out");
        assertThat(book()).containsExactly(HELD + " 66.6667 x150 -10 3");

        CommandRun inDoubt = run(HOLDING, table(BY_SYMBOL, adjusted, quote(3, older, 9)));
        assertThat(inDoubt.exitCode()).isEqualTo(1);
        assertThat(inDoubt.err()).contains("no declared split accounts for the root that ends in 2");
    }

    @Test
    void quotesByTermsFollowTheirRootOrTheirRestatedStrike() throws IOException {
        market("SPLIT,2026-03-03,3:2", 100, 66.6667);

        replay(HOLDING, "time,root,expiry,strike,type,bid,ask", quote(3, "XYZ1,2026-04-17,100,C", 4.5));
        assertThat(book()).containsExactly(HELD + " 66.6667 x150 -10 3");

        replay(HOLDING, "time,expiry,strike,type,bid,ask", quote(3, "2026-04-17,66.67,C", 2.9));
        assertThat(book()).containsExactly(HELD + " 66.6667 x150 -10 2.9");
    }

    @Test
    void leansFileNamesChangeLikeSymbols() throws IOException {
        market("SPLIT,2026-03-03,7", 100, 14.2857);
        write("lean/20260302_xyz_tick_quote_american_call_1000000_20260417.csv", "36005000,40000,1,42000,1\n");
        write("lean/20260303_xyz_tick_quote_american_call_142900_20260417.csv", "36005000,6000,1,6200,1\n");
        write("lean/20260303_xyz_tick_quote_american_call_1000000_20260417.csv", "36005000,100,1,200,1\n");

        assertThat(run(HOLDING, folder.resolve("lean")).exitCode()).isZero();

        assertThat(book()).containsExactly(HELD + " 14.2857 x100 -70 0.6", HELD + "@2026-03-03 100 x100 0 0.01");
    }

    @Test
    void theDesksOwnIdStaysWithItsContract() throws IOException {
        market("SPLIT,2026-03-03,3:2", 100, 66.6667);
        String holding = DESK_ROWS + "A,XYZ,call,100,2026-04-17,-10,100,\n";

        replay(holding, "time,contractId,bid,ask", quote(2, "A", 4), quote(3, "A", 2.7));
        assertThat(book()).containsExactly("A 66.6667 x150 -10 2.7");

        replay(holding, "time,contractId,expiry,strike,type,bid,ask", quote(3, "A,2026-04-17,100,C", 2.8));
        assertThat(book()).containsExactly("A 66.6667 x150 -10 2.8");
    }

    @Test
    void aRowInNewTermsTakesOverTheOptionThatWasQuotedBefore() throws IOException {
        market("SPLIT,2026-03-03,7", 100, 14.2857);

        replay(
                DESK_ROWS + "A,XYZ,call,14.2857,2026-04-17,-70,100,2026-03-03 09:30\n",
                BY_SYMBOL,
                quote(2, HELD, 4),
                quote(3, "XYZ260417C00014290", 0.6));

        assertThat(book()).containsExactly("A 14.2857 x100 -70 0.6");
    }

    @Test
    void aRowMayGiveTheHeldSymbolItsOldStrikeOrItsNewOne() throws IOException {
        market("SPLIT,2026-03-03,4", 100, 25);
        String first = "id,strike,position,multiplier,effectiveFrom\n" + HELD + ",,-10,100,\n";

        for (String later : List.of(",100,-5,100,2026-03-03 09:45", ",25,-20,100,2026-03-03 09:45")) {
            replay(first + HELD + later, BY_SYMBOL, quote(3, "XYZ260417C00025000", 1));
            assertThat(book()).containsExactly(HELD + " 25 x100 -20 1");
        }
    }

    @Test
    void aRowWithAnAdjustedRootIsNotRestatedAgain() throws IOException {
        market("SPLIT,2026-03-03,3:2", 100, 66.6667);
        String symbol = "XYZ1260417C00100000";
        String rows = "id,position,multiplier\n" + symbol + ",-10,150\nXYZ1260417C00090000,1,100\n";

        assertThat(replay(rows, BY_SYMBOL, quote(3, symbol, 4.5))).contains("contracts.csv:3", "write 150");
        assertThat(book()).containsExactly(symbol + " 66.6667 x150 -10 3");
    }

    @Test
    void aSplitBeforeTheFirstSpotRestatesNoRowAndEarlierQuotesAreLeftOut() throws IOException {
        write("actions.csv", "symbol,type,at,value\nXYZ,SPLIT,2026-03-03,4\n");
        write("ticks.csv", "time,symbol,price\n2026-03-03T13:00:00Z,XYZ,100\n" + day(3, 100));

        String notes = replay(HOLDING, BY_SYMBOL, quote(2, "XYZ260417C00400000", 16), quote(3, HELD, 4));

        assertThat(notes).contains("quotes from before 2026-03-03T14:30:00Z left out");
        assertThat(book()).containsExactly(HELD + " 100 x100 -10 4");
    }

    @Test
    void aQuoteBeforeTheOpenOfTheSplitsDayIsLeftOut() throws IOException {
        market("SPLIT,2026-03-03,4", 100, 25);

        String notes = replay(HOLDING, BY_SYMBOL, quote(2, HELD, 4), "2026-03-03T14:29:00Z,XYZ260417C00025000,1,1.1");

        assertThat(notes).contains("before the open of 2026-03-03 left out");
        assertThat(book()).singleElement().asString().startsWith(HELD + " 25 x100 -40");
    }

    /** Gains are shares of the mean premium, so the smaller units only give the second day a little less weight. */
    @Test
    void aBacktestGivesWhatItWouldWithoutTheSplit() throws IOException {
        double unsplit = meanGain(1, "XYZ", 1);

        assertThat(meanGain(4, "XYZ", 4)).isCloseTo(unsplit, within(1e-4));
        assertThat(meanGain(1.25, "XYZ1", 1)).isCloseTo(unsplit, within(1e-4));
    }

    private double meanGain(double ratio, String rootAfter, double listedRatio) throws IOException {
        StringBuilder ticks = new StringBuilder("time,symbol,price\n");
        StringBuilder quotes = new StringBuilder(BY_SYMBOL + "\n");
        for (int day = 2; day <= 3; day++) {
            for (int minute = 0; minute <= 390; minute += 2) {
                Instant time = Instant.parse("2026-03-0" + day + "T14:30:00Z").plusSeconds(60L * minute);
                double move = Math.sin(day * minute / 50.0);
                double listed = day == 2 ? 1 : listedRatio;
                ticks.append(time + ",XYZ," + (100 + move) / (day == 2 ? 1 : ratio) + "\n");
                for (int strike : new int[] {96, 100}) {
                    double bid = (strike == 96 ? 6.4 + 0.66 * move : 4.2 + 0.52 * move) / listed;
                    quotes.append(String.format(
                            Locale.ROOT,
                            "%s,%s260417C%08.0f,%s,%s%n",
                            time,
                            day == 2 ? "XYZ" : rootAfter,
                            1000 * strike / listed,
                            bid,
                            bid * 1.02));
                }
            }
        }
        CommandRun run = DirectReplay.succeed(
                "backtest",
                write("ticks.csv", ticks.toString()),
                "--quotes",
                write("quotes.csv", quotes.toString()),
                "--actions",
                write("actions.csv", "symbol,type,at,value\nXYZ,SPLIT,2026-03-03," + ratio + "\n"),
                "--volatility",
                "market",
                "--rebalances",
                "5",
                "--json");
        assertThat(run.json().get(0).get("options").asInt()).isEqualTo(4);
        return run.json().get(0).get("mean").asDouble();
    }

    private void market(String actions, double... spotEachDay) throws IOException {
        write("actions.csv", "symbol,type,at,value\nXYZ," + actions + "\n");
        StringBuilder ticks = new StringBuilder("time,symbol,price\n");
        for (int i = 0; i < spotEachDay.length; i++) {
            ticks.append(day(2 + i, spotEachDay[i]));
        }
        write("ticks.csv", ticks.toString());
    }

    /** Rows of ticks, a second apart from ten o'clock on this day of March. */
    static String day(int day, double spot) {
        return Stream.iterate(0, second -> second < 10, second -> second + 1)
                .map(second ->
                        "2026-03-0" + day + "T15:00:0" + second + "Z,XYZ," + spot * (1 + 1e-4 * (second % 2)) + "\n")
                .collect(Collectors.joining());
    }

    static String quote(int day, String option, double bid) {
        return "2026-03-0" + day + "T15:00:05Z," + option + "," + bid + "," + bid * 1.05;
    }

    /** Returns what the user is told. */
    private String replay(String contracts, String header, String... quotes) throws IOException {
        CommandRun run = run(contracts, table(header, quotes));
        assertThat(run.exitCode()).as(run.err()).isZero();
        assertThat(output("rejects")).allMatch(reject -> reject.toString().contains("contracts.csv"));
        return run.err();
    }

    private Path table(String header, String... rows) throws IOException {
        return write("quotes.csv", header + "\n" + String.join("\n", rows) + "\n");
    }

    private CommandRun run(String contracts, Path quotes) throws IOException {
        return kappa(
                "replay",
                folder.resolve("ticks.csv"),
                "--direct",
                "--starting-sigma",
                "30%",
                "--contracts",
                write("contracts.csv", contracts),
                "--actions",
                folder.resolve("actions.csv"),
                "--quotes",
                quotes,
                "--out",
                folder.resolve("out"));
    }

    private List<String> book() throws IOException {
        return lastEntries(output("book"));
    }

    /** Each contract's last entry, by id. */
    static List<String> lastEntries(List<JsonNode> book) {
        Map<String, String> lines = new TreeMap<>();
        for (JsonNode entry : book) {
            String id = entry.get("contractId").asText();
            lines.put(
                    id,
                    id + " " + sixDigits(entry.get("strike")) + " x" + sixDigits(entry.get("multiplier")) + " "
                            + sixDigits(entry.get("position")) + " " + sixDigits(entry.path("bid")));
        }
        return List.copyOf(lines.values());
    }

    private static String sixDigits(JsonNode number) {
        return number.isNumber()
                ? new BigDecimal(number.asDouble(), new MathContext(6))
                        .stripTrailingZeros()
                        .toPlainString()
                : "none";
    }

    /** In options. A restated holding is announced on the topic of hedges too, but is no trade. */
    private double tradedAfterMonday() throws IOException {
        assertThat(output("hedges")).isNotEmpty();
        return output("hedges").stream()
                .filter(signal -> signal.get("time").asText().compareTo("2026-03-03T15") > 0)
                .mapToDouble(signal -> Math.abs(signal.get("tradeQuantity").asDouble()))
                .sum();
    }

    private List<JsonNode> output(String topic) throws IOException {
        return JsonLines.parse(Files.readString(folder.resolve("out/" + topic + ".jsonl")));
    }

    private Path write(String name, String text) throws IOException {
        Path file = folder.resolve(name);
        Files.createDirectories(file.getParent());
        return Files.writeString(file, text);
    }
}
