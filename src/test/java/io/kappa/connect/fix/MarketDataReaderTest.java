package io.kappa.connect.fix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.kappa.calendar.Micros;
import io.kappa.connect.SourceRequest.Prices;
import io.kappa.connect.fix.Received.Tick;
import io.kappa.model.ExerciseStyle;
import io.kappa.model.OptionType;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.Fill;
import io.kappa.pipeline.OptionQuote;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MarketDataReaderTest {
    @TempDir
    Path folder;

    private Offline feed(String settings, Prices prices, String symbols) throws IOException {
        return new Offline(folder, settings, prices, symbols);
    }

    @Test
    void theBookIsKeptByEntryId() throws IOException {
        Received got = feed("MarketDepth=0", null, "EUR/USD=1")
                .read(
                        "35=W|55=1|268=4|269=1|270=14|278=d|269=1|270=12|278=c|269=0|270=8|278=a|269=0|270=10|278=b",
                        // A second entry at the best price outlasts the first.
                        "35=X|268=2|279=0|269=0|278=e|55=1|270=10|279=2|278=b|55=1",
                        "35=X|268=1|279=2|278=e",
                        "35=X|268=1|279=1|278=c|270=13",
                        "35=X|268=1|279=1|278=f|280=c|271=5",
                        // It is crossed only halfway through.
                        "35=X|268=2|279=0|269=0|278=g|55=1|270=13.5|279=2|278=f",
                        "35=X|268=1|279=2|278=unknown",
                        "35=X|268=1|279=2|278=d|55=1");

        assertThat(got.prices()).containsExactly(11.0, 10.0, 10.5, 13.75);
        assertThat(got.timedTicks).extracting(Tick::symbol).containsOnly("EUR/USD");
        assertThat(got.rejects).isEmpty();
    }

    @Test
    void aBookWithoutIdsIsKeptByPriceOrLevel() throws IOException {
        Received got = feed("MarketDepth=2", null, "A")
                .read(
                        "35=W|55=A|268=3|269=0|270=10|269=0|270=9|269=1|270=12",
                        "35=X|268=1|279=0|269=0|55=A|270=11|1023=1",
                        "35=X|268=1|279=2|269=0|55=A|270=11",
                        "35=X|268=1|279=1|269=1|55=A|270=16|1023=1",
                        // The bid of 9 was pushed out of the depth, so no bid is left.
                        "35=X|268=1|279=2|269=0|55=A|1023=1");

        assertThat(got.prices()).containsExactly(11.0, 11.5, 11.0, 13.0);
    }

    @Test
    void atTheTopOfTheBookAWorsePriceReplacesABetter() throws IOException {
        Received got = feed("", null, "A")
                .read(
                        "35=W|55=A|268=2|269=0|270=10|269=1|270=12",
                        "35=X|268=1|279=0|269=0|55=A|270=8",
                        "35=X|268=1|279=1|269=0|55=A|270=13",
                        "35=X|268=1|279=1|269=0|55=A|270=0");

        assertThat(got.prices()).as("a crossed or one-sided book has no mid").containsExactly(11.0, 10.0);
    }

    @Test
    void updatesThatAreResentAfterALogonBuildNoBook() throws IOException {
        Offline feed = feed("", null, "A");
        feed.read("35=W|55=A|268=2|269=0|270=10|269=1|270=12");
        feed.session.onLogon();

        feed.read("35=X|43=Y|268=2|279=0|269=0|55=A|270=1|279=0|269=1|270=2", "35=X|268=1|279=0|269=0|55=A|270=11");

        assertThat(feed.received.prices()).containsExactly(11.0);
    }

    @Test
    void tradesAndMidsAreNeverMixed() throws IOException {
        String[] messages = {
            "35=X|268=1|279=0|269=2|55=A|270=10",
            "35=X|268=3|279=0|269=0|55=A|270=10|279=0|269=1|270=12|279=0|269=2|270=12",
            "35=X|268=1|279=2|269=2|55=A|270=12"
        };

        Received byDefault = feed("", null, "A").read(messages);

        assertThat(byDefault.prices()).containsExactly(11.0);
        assertThat(byDefault.notes)
                .containsExactly(
                        "A: its trades are left out. To use them, add --prices trades.",
                        "A: its ticks are the mids of its quotes.");
        assertThat(feed("", Prices.TRADES, "A").read(messages).prices()).containsExactly(10.0, 12.0);
        assertThat(feed("MDEntryTypes=2", null, "A").read(messages).prices()).containsExactly(10.0, 12.0);
    }

    @Test
    void aSnapshotsLastTradeIsATickOnlyIfItIsNew() throws IOException {
        Offline feed = feed("", Prices.TRADES, "A");
        feed.read("35=W|55=A|268=1|269=2|270=9|273=21:00:00", "35=W|55=A|268=1|269=2|270=10|273=14:59:00");
        feed.session.onLogon();
        feed.read("35=W|55=A|268=1|269=2|270=10|273=14:59:00");
        feed.session.onLogon();
        feed.read("35=W|55=A|268=1|269=2|270=11|273=14:59:30");
        feed.session.onLogon();
        feed.read("35=W|55=A|268=1|269=2|270=12", "35=W|55=A|268=1|269=2|270=12", "35=W|55=A|268=1|269=2|270=13");

        assertThat(feed.received.timedTicks)
                .containsExactly(
                        Tick.of("A", "2026-03-02T14:59:00Z", 10),
                        Tick.of("A", "2026-03-02T14:59:30Z", 11),
                        Tick.of("A", "2026-03-02T15:00:00Z", 13));
    }

    @Test
    void gapsAndRepeatsShowInRptSeq() throws IOException {
        Received got = feed("", Prices.TRADES, "A,B")
                .read(
                        "35=X|268=2|279=0|269=2|55=A|270=1|273=14:00:01|83=7|279=0|269=2|55=B|270=2|83=90",
                        "35=X|268=1|279=0|269=2|55=A|270=1|273=14:00:01|83=7",
                        "35=X|268=1|279=0|269=2|55=A|270=3|273=14:00:02|83=11",
                        "35=X|268=1|279=0|269=2|55=A|270=4|273=14:00:03|83=1",
                        "35=X|268=1|279=0|269=2|55=A|270=5|273=14:00:04|83=3");

        assertThat(got.prices()).containsExactly(1.0, 2.0, 3.0, 4.0, 5.0);
        assertThat(got.gaps).containsExactly(3L, 1L);
        assertThat(got.repeats).hasValue(1);
    }

    @Test
    void aTimeWithoutADateIsOnTheNearerSideOfMidnight() throws IOException {
        Received got = feed("", null, "I")
                .read(
                        "35=X|52=20260303-00:00:01|268=1|279=0|269=3|55=I|270=1|273=23:59:59.123456789",
                        "35=X|52=20260303-23:59:00|268=1|279=0|269=3|55=I|270=2|273=00:00:05");

        assertThat(got.timedTicks)
                .containsExactly(
                        Tick.of("I", "2026-03-02T23:59:59.123456Z", 1), Tick.of("I", "2026-03-04T00:00:05Z", 2));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "55=SPY   260320C00600000",
                "55=SPY|167=OPT|201=1|202=600.0|541=20260320",
                "55=SPY|167=OPT|201=1|202=600|200=202603|205=20",
                "55=SPY|461=OCASPS|202=600|200=20260320"
            })
    void anOptionIsListedOnceAndQuotedOnItsUnderlying(String instrument) throws IOException {
        Received got = feed("OptionRate=0.04", null, "SPY")
                .read("35=W|" + instrument + "|48=77|268=2|269=0|270=4|269=1|270=5", "35=X|268=1|279=2|269=0|48=77");

        // The close in New York, which is on summer time by then.
        Instant expiry = Instant.parse("2026-03-20T20:00:00Z");
        String id = "SPY260320C00600000";
        assertThat(got.contracts)
                .containsExactly(new Contract(id, "SPY", OptionType.CALL, 600, expiry, 0.04, 0, 0, null, null, null)
                        .withStyle(ExerciseStyle.AMERICAN)
                        .withMultiplier(100));
        long sent = Micros.of(Instant.parse("2026-03-02T15:00:00Z"));
        assertThat(got.quotes)
                .containsExactly(new OptionQuote(id, sent, 4.0, 5.0), new OptionQuote(id, sent, null, 5.0));
        assertThat(got.symbols).containsOnly("SPY");
        assertThat(got.timedTicks).isEmpty();
    }

    @Test
    void anOptionsQuotesAndFillsTakeTheDesksId() throws IOException {
        Received got = feed("", null, "P5000=SPXW260320P05000000")
                .read(
                        "35=W|55=SPXW  260320P05000000|268=1|269=0|270=4",
                        "35=8|17=E|150=F|55=SPXW|167=OPT|201=0|202=5000|541=20260320|54=1|32=1|31=4");

        assertThat(got.contracts)
                .extracting(Contract::id, Contract::style)
                .containsExactly(tuple("P5000", ExerciseStyle.EUROPEAN));
        assertThat(got.quotes).extracting(OptionQuote::contractId).containsExactly("P5000");
        assertThat(got.fills).extracting(Fill::contractId).containsExactly("P5000");
        assertThat(got.symbols).containsOnly("SPX");
    }

    @Test
    void aBadEntryIsARejectAndSparesTheOthers() throws IOException {
        Received got = feed("", Prices.TRADES, "A")
                .read(
                        "35=X|268=2|279=0|269=2|55=A|270=NaN|279=0|269=2|55=A|270=3",
                        "35=X|268=2|279=0|269=2|55=A|270=1",
                        "35=X|268=1|279=0|269=2|55=A|270=1|273=25:00:00",
                        "35=X|268=1|279=0|269=2|270=1",
                        "35=W|55=A|167=OPT|201=1|202=5|200=202603|268=1|269=2|270=1");

        assertThat(got.prices()).containsExactly(3.0);
        assertThat(got.rejects)
                .extracting(reject -> StringUtils.substringAfter(reject.detail(), ": "))
                .containsExactly(
                        "tag 270 is \"NaN\", which is not a number.",
                        "tag 268 is \"2\", which is not the number of its entries, 1.",
                        "tag 273 is \"25:00:00\", which is not a time such as 14:31:07.250.",
                        "it names no instrument in tag 55 or 48.",
                        "the option has no day of expiry in tag 541, or in tags 200 and 205.");
    }

    @Test
    void aRequestNamesTheInstrumentAsTheVenueWants() throws IOException {
        assertThat(feed("SecurityIDSource=8\nMDUpdateType=0\nOptionChains=Y", Prices.TRADES, "EUR/USD=4001")
                        .subscriptions
                        .requests())
                .extracting(request -> request.toString().replace('\001', '|').replaceAll(".*35=V.|.10=.*", ""))
                .containsExactly(
                        "262=4001|263=1|264=1|265=0|146=1|48=4001|22=8|267=1|269=2",
                        "262=4001-options|263=1|264=1|265=0|146=1|48=4001|22=8|167=OPT|267=2|269=0|269=1");
        assertThatThrownBy(() -> feed("", null, "A=1,A=2")).hasMessageContaining("would mix two prices");
        assertThatThrownBy(() -> feed("", null, "A=")).hasMessageContaining("the venue's id must not be empty");
    }
}
