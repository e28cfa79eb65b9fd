package io.kappa.tickfile;

import static org.assertj.core.api.Assertions.assertThat;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.feed.Tick;
import io.kappa.testing.MarketData;
import io.kappa.tickfile.layout.ColumnChoice;
import io.kappa.tickfile.layout.Hints;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Vendors' files as they lie, against the counts and the end points that are listed with them. */
class RealFilesTest {
    private static final Hints KEEP_FLAGGED = new Hints(ColumnChoice.NONE, null, null, null, null, null, true);

    @ParameterizedTest(name = "{0}")
    @CsvSource(textBlock = """
            lean/spy/20131007_trade.zip, America/New_York, 250601, 2013-10-07T08:00:00.464Z, 167.41, 2013-10-07T23:59:59.536Z, 167.3
            lean/spy/20131008_trade.zip, America/New_York, 451545, 2013-10-08T08:00:17.034Z, 167.42, 2013-10-08T23:59:58.962Z, 165.95
            lean/spy/20131009_trade.zip, America/New_York, 439677, 2013-10-09T08:00:00.924Z, 165.98, 2013-10-09T23:59:47.840Z, 165.72
            lean/spy/20131010_trade.zip, America/New_York, 460032, 2013-10-10T08:00:00.795Z, 166.43, 2013-10-10T23:59:36.983Z, 168.75
            lean/spy/20131011_trade.zip, America/New_York, 285605, 2013-10-11T08:00:42.164Z, 168.95, 2013-10-11T23:59:32.543Z, 170.41
            lean/spx/20210104_trade.zip, America/Chicago, 411, 2021-01-04T14:30:00Z, 3766.63, 2021-01-04T21:20:00Z, 3700.65
            lean/spx/20210114_trade.zip, America/Chicago, 411, 2021-01-14T14:30:00Z, 3818.33, 2021-01-14T21:20:00Z, 3795.54
            lean/spx/20230626_trade.zip, America/Chicago, 390, 2023-06-26T13:30:00Z, 4345.01, 2023-06-26T19:59:00Z, 4329.58
            lean/spx/20230630_trade.zip, America/Chicago, 390, 2023-06-30T13:30:00Z, 4427.55, 2023-06-30T19:59:00Z, 4449.81
            lean/spx/20230703_trade.zip, America/Chicago, 210, 2023-07-03T13:30:00Z, 4443.79, 2023-07-03T16:59:00Z, 4455.06
            taq-boeing/taq-td-ba12012008.txt, America/New_York, 43894, 2008-12-01T14:30:02Z, 41.64, 2008-12-01T20:59:59Z, 39.87
            taq-boeing/taq-td-ba12022008.txt, America/New_York, 36135, 2008-12-02T14:30:00Z, 40.54, 2008-12-02T21:00:00Z, 40.71
            taq-boeing/taq-td-ba12032008.txt, America/New_York, 45605, 2008-12-03T14:30:00Z, 40.23, 2008-12-03T20:59:59Z, 40.53
            taq-boeing/taq-td-ba12042008.txt, America/New_York, 40077, 2008-12-04T14:30:00Z, 39.84, 2008-12-04T21:00:00Z, 38.98
            taq-boeing/taq-td-ba12052008.txt, America/New_York, 58615, 2008-12-05T14:30:00Z, 38, 2008-12-05T21:00:00Z, 39.38
            formats/SP500_NOV2019_IDay.csv, America/New_York, 1563, 2019-11-05T14:30:00Z, 3080.49, 2019-11-08T20:59:00Z, 3092.91
            formats/SPX_sample.txt, America/New_York, 6061, 2013-01-02T14:30:00Z, 1443.44, 2013-01-23T21:00:00Z, 1494.76
            formats/EQY_US_ALL_TRADE_20250701.psv, America/New_York, 113, 2025-07-01T13:30:00.002174451Z, 10, 2025-07-02T00:00:00.072619276Z, 25.075
            formats/CADJPY_tick.csv, UTC, 6000, 2012-05-01T00:00:01.680Z, 80.9195, 2012-05-01T04:21:44.495Z, 80.786
            formats/data_sber_ticks.csv, Europe/Moscow, 7000, 2016-10-27T06:59:43Z, 150.57, 2016-10-27T08:18:49Z, 151.4
            formats/ticks_newest.zip, America/New_York, 32627, 2021-03-01T09:00:00.028010Z, 1.52, 2021-03-04T00:58:32.254017Z, 1.54
            formats/tardis_trades.csv, UTC, 4000, 2020-02-22T00:00:02.111Z, 9682, 2020-02-22T00:42:48.530Z, 9704.65
            formats/nt-spy-minute-2011.csv, UTC, 6000, 2011-01-03T09:01:00Z, 126.39, 2011-01-13T18:58:00Z, 128.48
            formats/nifty-2022-08-12.csv, Asia/Kolkata, 8000, 2022-08-12T03:30:01Z, 17659, 2022-08-12T05:43:28Z, 17683.55
            formats/nifty-2022-12-01.csv, Asia/Kolkata, 8073, 2022-12-01T03:30:17Z, 18953.45, 2022-12-01T05:45:48Z, 18839
            shanghai/000001.XSHG_1min.zip, Asia/Shanghai, 239550, 2015-01-05T01:31:00Z, 3259.69, 2019-02-12T07:00:00Z, 2671.89
            sp500-1993/sp500-may-1993.csv, UTC, 14122, 1993-05-03T13:40:00Z, 439.7384, 1993-05-27T19:47:00Z, 448.9987
            """)
    void readsEveryRow(
            String file, ZoneId zone, int rows, Instant first, double firstPrice, Instant last, double lastPrice) {
        TickFileSettings strict = new TickFileSettings(zone, null, null, true, KEEP_FLAGGED, null);

        List<Tick> ticks = Reading.of(strict, MarketData.file(file)).ticks;

        assertThat(ticks.size()).isEqualTo(rows);
        assertTick(ticks.get(0), first, firstPrice);
        assertTick(ticks.get(rows - 1), last, lastPrice);
    }

    @Test
    void leavesOutLeansSuspiciousTrades() {
        Reading reading = Reading.of(MarketData.file("lean/spy/20131010_trade.zip"));

        assertThat(reading.ticks.size()).isEqualTo(460_032 - 10);
        assertThat(reading.ticks.get(0).symbol()).isEqualTo("SPY");
    }

    @Test
    void pairsOneSidedQuotes() {
        List<Tick> ticks = Reading.of(MarketData.file("lean/ibm")).ticks;

        // The first row is an ask alone, and the last is flagged.
        assertThat(ticks.size()).isEqualTo(109_067 - 2);
        assertTick(ticks.get(0), Instant.parse("2013-10-07T08:00:00.241Z"), 181.82);
        assertThat(ticks.get(0).symbol()).isEqualTo("IBM");
    }

    @Test
    void leavesOutVoidAndOffMarketTaqTrades() {
        Reading reading = Reading.of(MarketData.file("formats/EQY_US_ALL_TRADE_20250701.psv"));

        // Counted from the file's codes: 3 are void, and 23 more have one of M, Q, 9, P, Z, 4 and 7.
        assertThat(reading.ticks).hasSize(113 - 3 - 23);
        assertThat(reading.symbols()).containsOnly("YHGJ", "YXT", "ZEXIT", "ZTAX");
    }

    @Test
    void joinsAFolderOfDaysUnderOneSymbol() {
        Reading reading = Reading.of(MarketData.file("taq-boeing"));

        assertThat(reading.ticks.size()).isEqualTo(43_894 + 36_135 + 45_605 + 40_077 + 58_615);
        assertThat(reading.symbols().stream().distinct()).containsExactly("BA");
        assertThat(reading.notes).hasSize(5);
    }

    private static void assertTick(Tick tick, Instant time, double price) {
        assertThat(Micros.toInstant(tick.timeMicros())).isEqualTo(Micros.toInstant(Micros.of(time)));
        assertThat(tick.price()).isEqualTo(price);
    }
}
