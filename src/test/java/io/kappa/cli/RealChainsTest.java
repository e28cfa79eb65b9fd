package io.kappa.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.kappa.testing.MarketData;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Vendors' own files. Every expected figure is a cell of the file, or a count of its options. */
class RealChainsTest {
    @TempDir
    Path out;

    private ChainReplay replay(String file, String flags) throws IOException {
        return ChainReplay.of(out, flags, "--quotes", MarketData.file("chains/" + file));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ivolatility-spx.csv.gz               | ''              | 2006  | SPX   110319C01275000 | 2011-01-07T21:00:00Z | 1271.5    | 31.4
            spx_quotedata.csv.gz                 | ''              | 20514 | SPXW220318P04500000   | 2022-02-04T21:00:00Z | 4500.5298 | 128.1
            yfinance-aapl-chain.csv              | --spot=227.54   | 470   | AAPL250314C00120000   | 2025-03-10T19:59:59Z | 227.54    | 107.4
            option-chain-ED-NIFTY-10-Jul-2025.csv | --calendar=nse --time=2025-07-04 --spot=25461 | 180 | NIFTY250710P25500000 | 2025-07-04T10:00:00Z | 25461 | 147.25
            """)
    void readsEachLayout(String file, String flags, int options, String id, String time, double spot, double bid)
            throws IOException {
        ChainReplay replay = replay("layouts/" + file, flags);

        assertThat(replay.book()).hasSize(options);
        assertThat(replay.text(id, "quoteTime")).isEqualTo(time);
        assertThat(replay.number(id, "spot")).isEqualTo(spot);
        assertThat(replay.number(id, "bid")).isEqualTo(bid);
    }

    /** Deribit's volatility is on each expiry's forward, which lies a little above the spot. */
    @ParameterizedTest
    @CsvSource({
        "layouts/tardis-options_chain.csv, BTC-9JUN20-9875-P, 0.6296",
        "deribit-btc/2026-07-04.csv.gz, BTC-25SEP26-64000-C, 0.3862"
    })
    void agreesWithTheExchangesVolatility(String file, String id, double markVolatility) throws IOException {
        ChainReplay replay = replay(file, "--calendar=24x7 --premium-unit=underlying");

        assertThat(replay.number(id, "impliedVolatility")).isCloseTo(markVolatility, within(0.025));
    }

    @Test
    void datesCboesChainByTheSessionThatItHolds() throws IOException {
        ChainReplay replay = replay("cboe-spx/2026-08-07.csv.gz", "--spot=7709.96 --rate=4% --yield=1%");

        assertThat(replay.text("SPX260918C07700000", "quoteTime")).isEqualTo("2026-08-06T20:00:00Z");
        assertThat(replay.number("SPX260918C07700000", "bid")).isEqualTo(154.9);
        assertThat(replay.number("SPXW260918C07700000", "bid")).isEqualTo(156.5);
    }
}
