package io.kappa.cli;

import static io.kappa.cli.CommandRun.kappa;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Chains in the layouts that vendors use. The cases' premiums are Black-Scholes prices at a round volatility. */
class ChainCasesTest {
    private static final Path CASES = Path.of("src/test/resources/cases");
    private static final String HEADER = "date,underlying,spot,expiry,type,strike,bid,ask\n";
    private static final String CALL = "XYZ260417C00100000";

    @TempDir
    Path folder;

    private ChainReplay replayCase(String name, String flags) throws IOException {
        Path files = CASES.resolve(name);
        return ChainReplay.of(
                folder.resolve("out"), flags, files.resolve("ticks.csv"), "--quotes", files.resolve("quotes.csv"));
    }

    private Path write(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private ChainReplay replayChain(String text, String flags) throws IOException {
        return ChainReplay.of(folder.resolve("out"), flags, "--quotes", write("chain.csv", text));
    }

    /** Calls and puts on a spot of 100 at strikes from 90 to 110, each with a time value of 2. */
    private static String chain(double strikeFactor, double premiumFactor) {
        return IntStream.of(90, 95, 100, 105, 110)
                .mapToObj(strike -> row("C", strike * strikeFactor, (Math.max(100 - strike, 0) + 2) * premiumFactor)
                        + row("P", strike * strikeFactor, (Math.max(strike - 100, 0) + 2) * premiumFactor))
                .collect(Collectors.joining("", HEADER, ""));
    }

    private static String row(String type, double strike, double premium) {
        return "2026-03-02,XYZ,100,2026-04-17," + type + "," + strike + "," + 0.99 * premium + "," + 1.01 * premium
                + "\n";
    }

    @ParameterizedTest
    @CsvSource({
        "last-trade-date, '', 2, 0.3",
        "strike-thousandths, '', 3, 0.3",
        "wide-chain, '', 2, 0.3",
        "optionsdx, '', 2, 0.3",
        "columns-hit-ticks, --quote-columns=time=lastTradeDate, 1, 0.3",
        "coin-premium, --calendar=24x7 --premium-unit=underlying, 3, 0.6",
        "symbol-as-underlying, --calendar=24x7, 1, 0.6"
    })
    void findsTheVolatilityThatTheQuotesWereMadeWith(String name, String flags, int options, double volatility)
            throws IOException {
        ChainReplay replay = replayCase(name, flags);

        assertThat(replay.book().keySet())
                .hasSize(options)
                .allSatisfy(
                        id -> assertThat(replay.number(id, "impliedVolatility")).isCloseTo(volatility, within(0.01)));
        assertThat(replay.said()).doesNotContain("Warning");
    }

    /** VIX stands at 16, and its options are made on a forward of 20. The others' premiums are in coins. */
    @ParameterizedTest
    @CsvSource({
        "vix-on-spot, '', 6, 0.8",
        "vix-on-spot, --style=american, 6, 0.8",
        "coin-premium, --calendar=24x7 --premium-unit=underlying, 3, 0.6"
    })
    void theSurfaceFindsThatVolatilityAndPricesInsideTheSpread(
            String name, String flags, int options, double volatility) throws IOException {
        ChainReplay replay = replayCase(name, ("--volatility=surface " + flags).strip());

        assertThat(replay.book().keySet()).hasSize(options).allSatisfy(id -> {
            assertThat(replay.number(id, "impliedVolatility")).isCloseTo(volatility, within(0.01));
            assertThat(replay.number(id, "price")).isBetween(replay.number(id, "bid"), replay.number(id, "ask"));
            assertThat(replay.text(id, "fromSmile")).isEqualTo("true");
            assertThat(replay.text(id, "style")).isEqualTo("EUROPEAN");
        });
        assertThat(replay.said()).doesNotContain("put the forward at", "Add --style american");
    }

    @Test
    void theFlagForAmericanSharesLeavesAnIndexInTheSameFileEuropean() throws IOException {
        ChainReplay replay =
                replayChain(HEADER + row("C", 100, 2) + row("C", 100, 2).replace("XYZ", "XSP"), "--style=american");

        assertThat(replay.text(CALL, "style")).isEqualTo("AMERICAN");
        assertThat(replay.text("XSP260417C00100000", "style")).isEqualTo("EUROPEAN");
        assertThat(replay.said()).contains("--style not used for XSP");
    }

    @Test
    void readsTheLetterOfAStyle() throws IOException {
        assertThat(replayCase("style-letter", "").text("XYZ260320C00105000", "style"))
                .isEqualTo("AMERICAN");
    }

    @Test
    void keepsOptionsOfOtherRootsApart() throws IOException {
        ChainReplay replay = replayCase("optionroot-ignored", "");

        assertThat(replay.said()).contains("4 quotes of 4 contracts");
        assertThat(replay.number(CALL, "price")).isCloseTo(3.35, within(0.001));
        assertThat(replay.text("SPX260320C06000000", "expiry")).isEqualTo("2026-03-20T13:30:00Z");
        assertThat(replay.text("SPXW260320C06000000", "expiry")).isEqualTo("2026-03-20T20:00:00Z");
    }

    @Test
    void keepsStrikesApartThatAnOsiSymbolWouldRoundToOne() throws IOException {
        ChainReplay replay = replayChain(HEADER + """
                2026-03-02,JPY,0.0066,2026-04-17,C,0.00660,0.00010,0.00011
                2026-03-02,JPY,0.0066,2026-04-17,C,0.00665,0.00008,0.00009
                """, "");

        assertThat(replay.book().keySet())
                .map(id -> replay.number(id, "strike") + " " + replay.number(id, "bid"))
                .containsExactlyInAnyOrder(0.0066 + " " + 0.0001, 0.00665 + " " + 0.00008);
    }

    @Test
    void warnsOfTwoQuotesForOneOptionInASnapshot() throws IOException {
        ChainReplay replay = replayChain(HEADER + row("C", 100, 2) + row("C", 100, 20), "");

        assertThat(replay.said()).contains("two quotes in one snapshot", "root=NAME");
        assertThat(replay.number(CALL, "price")).isCloseTo(2, within(0.001));
    }

    @ParameterizedTest
    @CsvSource({"coin-premium, --calendar=24x7, --premium-unit underlying", "vix-on-spot, '', put the forward at 20"})
    void namesTheLikelyCauseOfSenselessQuotes(String name, String flags, String warning) throws IOException {
        assertThat(replayCase(name, flags).said()).contains("Warning for", warning);
    }

    @ParameterizedTest
    @CsvSource({"100, 1, --strike-scale", "1, 100, --premium-scale"})
    void namesTheFlagThatMendsAScale(double strikeFactor, double premiumFactor, String flag) throws IOException {
        String text = chain(strikeFactor, premiumFactor);
        assertThat(replayChain(text, "").said()).contains(flag + " 100");

        ChainReplay mended = replayChain(text, flag + "=100");

        assertThat(mended.said()).doesNotContain("Warning");
        assertThat(mended.number(CALL, "price")).isCloseTo(2, within(0.001));
    }

    @Test
    void listsAllThatIsMissingAtOnceAndTakesItFromFlags() throws IOException {
        String text = "Strike,Type,Bid,Ask\n100,CE,1.98,2.02\n100,PE,1.98,2.02\n";
        CommandRun refused = kappa("replay", "--direct", "--quotes", write("chain.csv", text));
        assertThat(refused.exitCode()).isNotZero();
        assertThat(refused.err()).contains("--expiry", "--time", "--spot");

        ChainReplay replay = replayChain(
                text, "--expiry=2026-04-17 --time=2026-03-02T11:00 --spot=100 --symbol=XYZ --style=american");

        assertThat(replay.book()).containsOnlyKeys(CALL, "XYZ260417P00100000");
        assertThat(replay.said()).contains("the underlying's price from --spot");
        assertThat(replay.text(CALL, "quoteTime")).isEqualTo("2026-03-02T16:00:00Z");
        assertThat(replay.text(CALL, "style")).isEqualTo("AMERICAN");
    }

    @Test
    void takesTheOrderOfDayAndMonthFromTheExpiries() throws IOException {
        ChainReplay replay = replayChain(HEADER + "03/02/2026,XYZ,100,04/17/2026,C,100,1.98,2.02\n", "");

        assertThat(replay.text(CALL, "quoteTime")).isEqualTo("2026-03-02T21:00:00Z");
    }

    /** The days come newest first, one of them twice, and the spot falls by a tenth and comes back. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void marksEverySnapshotAtItsOwnSpot(boolean hasTickFile) throws IOException {
        Path chain = write("chain.csv", HEADER + """
                2026-03-05,XYZ,100.5,2026-04-17,C,100,3.9,4.1
                2026-03-04,XYZ,90,2026-04-17,C,100,0.9,1.1
                2026-03-04,XYZ,90,2026-04-17,C,100,0.9,1.1
                2026-03-03,XYZ,100.1,2026-04-17,C,100,2.9,3.1
                2026-03-02,XYZ,100,2026-04-17,C,100,1.9,2.1
                """);
        Path closes =
                write("XYZ.csv", "date,close\n2026-03-02,100\n2026-03-03,100.1\n2026-03-04,90\n2026-03-05,100.5\n");

        ChainReplay replay = hasTickFile
                ? ChainReplay.of(folder.resolve("out"), "", closes, "--quotes", chain)
                : ChainReplay.of(folder.resolve("out"), "", "--quotes", chain);

        assertThat(replay.prices())
                .map(price -> price.get("spot").asDouble() + " "
                        + Math.round(100 * price.get("price").asDouble()))
                .containsExactly("100.0 200", "100.1 300", "90.0 100", "100.5 400");
    }

    @Test
    void followsDailyChainsThroughASplit() throws IOException {
        Path actions = write("actions.csv", "symbol,type,date,value\nXYZ,split,2026-03-03,2\n");

        ChainReplay replay = replayChain(HEADER + """
                2026-03-02,XYZ,100,2026-04-17,C,100,3.9,4.1
                2026-03-03,XYZ,50,2026-04-17,C,50,1.9,2.1
                """, "--actions=" + actions);

        assertThat(replay.book()).containsOnlyKeys(CALL);
        assertThat(replay.number(CALL, "strike")).isEqualTo(50);
        assertThat(replay.number(CALL, "price")).isCloseTo(2, within(0.001));
    }
}
