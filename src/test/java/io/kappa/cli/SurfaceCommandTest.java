package io.kappa.cli;

import static io.kappa.cli.CommandRun.kappa;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.kappa.testing.MarketData;
import io.kappa.tickfile.table.NamedTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The chains are Black-Scholes prices at one volatility, so every figure of the surface is known beforehand. */
class SurfaceCommandTest {
    private static final String HEADER = "underlying,date,expiry,type,strike,bid,ask,underlying_price\n";
    private static final LocalDate MONDAY = LocalDate.of(2026, 4, 6);
    private static final LocalDate EXPIRY = LocalDate.of(2026, 10, 16);
    private static final double YEARS = (EXPIRY.toEpochDay() - MONDAY.toEpochDay()) / 365.0;
    private static final double RATE = 0.05;
    private static final double YIELD = 0.02;

    /** A half spread of 0.02 on a vega of about 0.25 a point leaves this much of the volatility open. */
    private static final double VOLATILITY_TOLERANCE = 0.002;

    @TempDir
    Path folder;

    private static String chain(String underlying, LocalDate day, double volatility) {
        NormalDistribution normal = new NormalDistribution(null, 0, 1);
        double years = (EXPIRY.toEpochDay() - day.toEpochDay()) / 365.0;
        double forward = 100 * Math.exp((RATE - YIELD) * years);
        double deviation = volatility * Math.sqrt(years);
        StringBuilder rows = new StringBuilder();
        for (int strike = 74; strike <= 140; strike += 2) {
            double d1 = Math.log(forward / strike) / deviation + deviation / 2;
            for (int sign : new int[] {1, -1}) {
                double price = sign
                        * Math.exp(-RATE * years)
                        * (forward * normal.cumulativeProbability(sign * d1)
                                - strike * normal.cumulativeProbability(sign * (d1 - deviation)));
                rows.append(String.format(
                        Locale.ROOT,
                        "%s,%s,%s,%s,%d,%.4f,%.4f,100\n",
                        underlying,
                        day,
                        EXPIRY,
                        sign > 0 ? "C" : "P",
                        strike,
                        price - 0.02,
                        price + 0.02));
            }
        }
        return rows.toString();
    }

    private Path write(String rows) throws IOException {
        return Files.writeString(folder.resolve("chain.csv"), HEADER + rows);
    }

    private static double atTheMoney(JsonNode surface) {
        return surface.at("/expiries/0/atTheMoneyVolatility").asDouble();
    }

    @Test
    void anActionOnASymbolThatTheChainLacksIsNotPassedOverInSilence(@TempDir Path scratch) throws IOException {
        Path actions = Files.writeString(
                scratch.resolve("actions.csv"), "symbol,type,at,value\nXYZZ,DIVIDEND,2026-03-16,0.82\n");

        assertThat(CommandRun.kappa("surface", "docs/examples/chain.csv", "--actions", actions)
                        .err())
                .contains("no ticks of XYZZ, though there are actions");
    }

    @Test
    void findsEachUnderlyingsForwardAndVolatilityWhateverTheSettingsSay() throws IOException {
        Path file = write(chain("B", MONDAY, 0.3) + chain("A", MONDAY, 0.25));

        CommandRun run = kappa("surface", file, "--json", "--set=symbol.B.volatility=constant");

        assertThat(run.json())
                .extracting(surface -> surface.get("underlying").asText())
                .containsExactly("A", "B");
        assertThat(atTheMoney(run.json().get(0))).isCloseTo(0.25, within(VOLATILITY_TOLERANCE));
        assertThat(atTheMoney(run.json().get(1))).isCloseTo(0.3, within(VOLATILITY_TOLERANCE));
        assertThat(run.json().get(0).at("/expiries/0/forward").asDouble())
                .isCloseTo(100 * Math.exp((RATE - YIELD) * YEARS), within(0.02));
        assertThat(run.err()).doesNotContain("disagree", "too little data");
    }

    @Test
    void usesTheLastSnapshotOrTheOneThatTimeNames() throws IOException {
        Path file = write(chain("A", MONDAY, 0.25) + chain("A", MONDAY.plusDays(1), 0.4));

        CommandRun last = kappa("surface", file, "--json");
        CommandRun named = kappa("surface", file, "--json", "--time", MONDAY);
        CommandRun tooEarly = kappa("surface", file, "--time", MONDAY.minusDays(5));

        assertThat(atTheMoney(last.json().get(0))).isCloseTo(0.4, within(VOLATILITY_TOLERANCE));
        assertThat(last.err()).contains("using the snapshot of 2026-04-07T20:00:00Z");
        assertThat(atTheMoney(named.json().get(0))).isCloseTo(0.25, within(VOLATILITY_TOLERANCE));
        assertThat(named.err()).doesNotContain("--time not used");
        assertThat(tooEarly.exitCode()).isEqualTo(1);
        assertThat(tooEarly.err()).contains("start at 2026-04-06T20:00:00Z");
    }

    @Test
    void showsTheRateTheYieldAndAQuoteThatIsOutOfLine() throws IOException {
        Path file = write(chain("A", MONDAY, 0.25).replaceFirst(",C,120,.*", ",C,120,3.00,3.04,100"));

        CommandRun run = kappa("surface", file);

        String[] forwards = run.out()
                .lines()
                .filter(line -> line.startsWith("2026-10-16"))
                .findFirst()
                .orElseThrow()
                .split("%? +", -1);
        assertThat(Double.parseDouble(forwards[5])).isCloseTo(100 * RATE, within(0.2));
        assertThat(Double.parseDouble(forwards[6])).isCloseTo(100 * YIELD, within(0.2));
        assertThat(run.out()).containsPattern("Largest edges\\R.*\\RA *261016C00120000 ");
    }

    @Test
    void writesEachContractAndAReportInWhichUsersTextStaysText() throws IOException {
        Path file = write(chain("=A<b>", MONDAY, 0.25));
        Path out = folder.resolve("out.csv");
        Path report = folder.resolve("report.html");

        assertThat(kappa("surface", file, "--out", out, "--report", report).exitCode())
                .isZero();

        assertThat(NamedTable.read(out, List.of("price", "bid", "ask", "volatility")))
                .hasSize(68)
                .allSatisfy(row -> {
                    assertThat(row.number("price")).isBetween(row.number("bid"), row.number("ask"));
                    assertThat(row.number("volatility")).isCloseTo(0.25, within(2 * VOLATILITY_TOLERANCE));
                });
        assertThat(Files.readAllLines(out).get(1)).startsWith("'=A<b>,");
        assertThat(Files.readString(report))
                .contains("Term structure", "Bid to ask", "Density")
                .doesNotContain("A<b>");
        assertThat(kappa("surface", file, "--out", file).err()).contains("would overwrite");
    }

    @Test
    void saysWhyNothingCanBeFitted() throws IOException {
        CommandRun run = kappa(
                "surface", write("A,2026-04-06,2026-10-16,C,100,8,7,100\nA,2026-04-06,2026-10-16,P,100,8,7,100\n"));

        assertThat(run.exitCode()).isEqualTo(1);
        assertThat(run.out()).isEmpty();
        assertThat(run.err()).contains("No surface of A could be fitted", "2 quotes, of which 0 had a bid");
    }

    @Test
    void aReplayOnTheSurfaceWritesItAndGivesNoAdviceAgainstIt() throws IOException {
        Path file = write(chain("A", MONDAY, 0.25));
        Path report = folder.resolve("report.html");

        CommandRun run = kappa(
                "replay",
                "--quotes",
                file,
                "--direct",
                "--volatility=surface",
                "--report",
                report,
                "--out",
                folder.resolve("out"));

        assertThat(run.err()).doesNotContain("disagree", "too little data", "use the volatility forecast");
        assertThat(folder.resolve("out/surfaces.jsonl")).content().contains("atTheMoneyVolatility");
        assertThat(report).content().contains("The last surface").doesNotContain("Prices use the");
        assertThat(kappa("replay", "--quotes", file, "--direct", "--volatility=market")
                        .err())
                .contains("disagree. --volatility surface");
    }

    /** Deribit gives each expiry's forward beside its quotes: 78,454.44 for this one. */
    @Test
    void findsTheForwardThatAnExchangeStates() {
        CommandRun run = kappa(
                "surface",
                MarketData.file("chains/deribit-btc/2026-08-22.csv.gz"),
                "--calendar=24x7",
                "--premium-unit=underlying",
                "--json");

        assertThat(run.json().get(0).get("expiries"))
                .filteredOn(slice -> slice.get("expiry").asText().startsWith("2026-10-30"))
                .singleElement()
                .satisfies(slice -> assertThat(slice.get("forward").asDouble()).isCloseTo(78_454.44, within(100.0)));
    }
}
