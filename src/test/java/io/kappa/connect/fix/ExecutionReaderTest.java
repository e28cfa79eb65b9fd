package io.kappa.connect.fix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.Fill;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExecutionReaderTest {
    private static final String TRADE = "35=8|17=E1|150=F|55=A|54=1|32=10|31=5|60=20260302-14:00:00";

    @TempDir
    Path folder;

    private Offline start() throws IOException {
        return new Offline(folder, "Password=hunter2", null, "");
    }

    @ParameterizedTest
    @CsvSource({
        "150=F|54=1, 10, 0",
        "150=1|20=0|54=2, -10, 0",
        "150=2|54=5|12=1.5, -10, 1.5",
        "150=F|54=6|12=0.25|13=1, -10, 2.5",
        "150=F|54=3|12=0.01|13=2, 10, 0.5",
        "150=F|54=1|12=1|13=3|136=2|137=0.5|139=2|137=-0.125|891=1, 10, 0.25",
        "150=F|54=1|15=USD|12=1|479=EUR|136=1|137=2|138=USD, 10, 2",
        "150=F|54=1|167=FUT|231=50|12=2|13=1, 500, 20",
        "150=F|54=1|442=2|1=OURS, 10, 0"
    })
    void aTradeIsAFill(String fields, double quantity, double fee) throws IOException {
        long time = Micros.of(Instant.parse("2026-03-02T14:00:00.250Z"));

        assertThat(start().read("35=8|17=E|55=A|32=10|31=5|60=20260302-14:00:00.250|" + fields).fills)
                .containsExactly(new Fill("E", null, time, quantity, 5, fee));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "150=0|32=1",
                "150=2|32=0",
                "150=2|20=3|32=1",
                "150=I|32=1",
                "150=F|32=1|442=3",
                "150=F|32=1|167=MLEG",
                "150=F|32=1|1=THEIRS"
            })
    void otherReportsAreNoFills(String fields) throws IOException {
        Received got = start().read("35=8|17=E|55=A|54=1|31=5|" + fields);

        assertThat(got.fills).isEmpty();
        assertThat(got.rejects).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"150=G, 150=H", "150=2|20=2, 150=2|20=1"})
    void aChainOfCorrectionsReplacesTheOriginalEvenAcrossRestarts(String correction, String bust) throws IOException {
        String first = "35=8|17=E2|19=E1|" + correction + "|55=A|54=1|32=8|31=5";
        Received before = start().read(TRADE + "|12=3", first, "35=8|17=E3|19=E2|" + correction + "|32=8|31=6");
        before.deliver();

        Received after =
                start().read(TRADE + "|43=Y", TRADE + "|97=Y", first + "|97=Y", "35=8|17=E4|19=E3|" + bust, TRADE);

        assertThat(before.trades()).containsExactly("E1 10.0 at 5.0", "E1 8.0 at 5.0", "E1 8.0 at 6.0");
        assertThat(before.fills)
                .extracting(Fill::fee, Fill::timeMicros)
                .containsOnly(tuple(3.0, before.fills.get(0).timeMicros()));
        assertThat(after.trades()).containsExactly("E1 0.0 at 0.0");
        assertThat(after.repeats).hasValue(4);
    }

    @Test
    void anOriginalThatComesAfterItsCorrectionChangesNothing() throws IOException {
        assertThat(start().read("35=8|17=E2|19=E1|150=G|55=A|54=1|32=8|31=5", TRADE + "|97=Y")
                        .trades())
                .containsExactly("E1 8.0 at 5.0");
    }

    @Test
    void aResendThatStatesNoTimeIsARepeatOnAnyDay() throws IOException {
        String timeless = TRADE.replaceFirst("\\|60=.*", "");

        assertThat(start().read(timeless, timeless + "|97=Y|52=20260304-15:00:00").fills)
                .hasSize(1);
    }

    @Test
    void anOptionMayShareTag48WithItsUnderlying() throws IOException {
        String trade = "35=8|150=F|54=1|32=1|31=5|48=US78462F1030|";

        Received got = start().read(
                        trade + "17=1|55=SPY",
                        trade + "17=2|55=SPY260320C00600000",
                        trade + "17=3|55=SPY|167=CS",
                        "35=8|150=H|17=4|19=2|55=SPY|167=OPT");

        assertThat(got.fills)
                .extracting(Fill::contractId)
                .containsExactly(null, "SPY260320C00600000", null, "SPY260320C00600000");
    }

    @Test
    void aCorrectionToAnotherSymbolBustsTheFillInTheFirst() throws IOException {
        Received got = start().read(TRADE, "35=8|17=E2|19=E1|150=G|55=B|54=1|32=10|31=5");

        assertThat(got.symbols).containsExactly("A", "A", "B");
        assertThat(got.trades()).containsExactly("E1 10.0 at 5.0", "E1 0.0 at 0.0", "E1 10.0 at 5.0");
    }

    @Test
    void anIdThatIsUsedAgainTheNextDayIsAnotherFill() throws IOException {
        String nextDay = TRADE.replace("20260302", "20260303") + "|43=Y";

        Received got = start().read(TRADE, nextDay, nextDay, "35=8|17=E9|19=E1|150=H|60=20260303-15:00:00");

        String id = "E1@2026-03-03T14:00:00Z#1";
        assertThat(got.trades()).containsExactly("E1 10.0 at 5.0", id + " 10.0 at 5.0", id + " 0.0 at 0.0");
    }

    @ParameterizedTest
    @CsvSource({
        "150=F|55=A|54=1|32=1, tag 31 is missing",
        "150=F|55=A|54=8|32=1|31=5, not a purchase or a sale",
        "150=F|55=A|54=1|32=-1|31=5, not a quantity above 0",
        "150=F|55=A|54=1|32=1|31=hunter2, tag 31 is \"[hidden]\"",
        "150=F|55=A|167=OPT|54=1|32=1|31=5, tag 201 is missing",
        "150=H|55=A, tag 19 is missing",
        "150=H|19=X, names no instrument"
    })
    void anUnreadableFillIsARejectWithoutThePassword(String fields, String cause) throws IOException {
        Received got = start().read("35=8|34=7|17=E|58=login hunter2|554=other|" + fields);

        assertThat(got.fills).isEmpty();
        assertThat(got.rejects).singleElement().satisfies(reject -> {
            assertThat(reject.reason()).isEqualTo("INVALID_FILL");
            assertThat(reject.offset()).isEqualTo(7);
            assertThat(reject.detail()).contains(cause);
            assertThat(StandardCharsets.ISO_8859_1.decode(reject.raw()).toString())
                    .contains("17=E")
                    .doesNotContain("hunter2", "other");
        });
    }

    @Test
    void whatWasNotDeliveredIsSentAgainWithItsContract() throws IOException {
        Offline killed = start();
        killed.read(TRADE).deliver();
        Received lost = killed.read("35=8|17=E2|150=F|55=SPY260320C00600000|54=2|32=3|31=4.1|12=0.65");
        Files.writeString(folder.resolve("journal"), "{\"number\":3,\"writ", StandardOpenOption.APPEND);

        Received again = start().received;

        assertThat(again.fills).containsExactly(lost.fills.get(1));
        assertThat(again.contracts).hasSize(1).isEqualTo(lost.contracts);
        again.deliver();
        assertThat(start().received.fills).isEmpty();
    }

    @Test
    void theJournalForgetsOnlyWhatIsOldAndDelivered() throws IOException {
        Offline feed = start();
        feed.read(TRADE).deliver();
        feed.read(TRADE.replace("E1", "E2"));

        FillJournal later =
                new FillJournal(folder.resolve("journal"), Clock.offset(Clock.systemUTC(), Duration.ofDays(8)));

        assertThat(later.mentioning("E1")).isEmpty();
        assertThat(later.undelivered())
                .extracting(line -> line.execution().execId())
                .containsExactly("E2");
    }

    @Test
    void aJournalThatCannotBeKeptStopsTheFeed() throws IOException {
        Offline feed = start();
        Path journal = Files.createDirectory(folder.resolve("journal"));

        assertThatThrownBy(() -> feed.read(TRADE)).hasMessageContaining("the journal of fills cannot be kept");
        assertThat(feed.failures).hasSize(1);
        Files.delete(journal);
        Files.writeString(journal, "damaged\n");
        assertThatThrownBy(this::start).hasMessageContaining("journal:1: this line of the journal of fills is damaged");
    }
}
