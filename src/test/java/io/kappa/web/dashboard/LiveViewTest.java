package io.kappa.web.dashboard;

import static io.kappa.web.SampleOutputs.at;
import static io.kappa.web.SampleOutputs.correlated;
import static io.kappa.web.SampleOutputs.entry;
import static io.kappa.web.SampleOutputs.price;
import static io.kappa.web.SampleOutputs.signal;
import static org.assertj.core.api.Assertions.assertThat;

import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.ContractState;
import io.kappa.pipeline.Forecast;
import io.kappa.pipeline.HedgeSignal;
import io.kappa.pipeline.Reject;
import io.kappa.web.SampleOutputs;
import io.kappa.web.fit.FitPoint;
import io.kappa.web.fit.SourceWords;
import io.kappa.web.summary.RejectLog;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LiveViewTest {
    private Instant now = Instant.parse("2026-01-05T15:00:00Z");
    private final LiveView view = new LiveView(SampleOutputs.SETTINGS, () -> now);

    @Test
    void ageGoesByTheBrokersClockAndNotByEventTime() {
        view.accept(correlated("FRESH", 0), now.minusSeconds(70));
        view.accept(correlated("OLD", 0), now.minusSeconds(3600));

        assertThat(row("FRESH").ageSeconds()).isEqualTo(70);
        assertThat(row("FRESH").stale()).as("calibrations are a minute apart").isFalse();
        assertThat(row("OLD").stale()).isTrue();
    }

    @Test
    void anInstrumentThatIsUsuallyBusyGoesStaleSooner() {
        for (int i = 0; i < 100; i++) {
            now = now.plusSeconds(1);
            view.accept(entry(price("X", "C", i, 0)));
        }

        now = now.plusSeconds(29);
        assertThat(row("X").stale()).isFalse();
        now = now.plusSeconds(2);
        assertThat(row("X").stale()).isTrue();
    }

    @Test
    void recordsThatRepeatAnOldSpotDoNotFreshenIt() {
        view.accept(entry(price("X", "C", 5, 0)), now.minusSeconds(600));
        view.accept(entry(price("X", "D", 5, 0)), now);
        view.accept(correlated("X", 4), now);

        assertThat(row("X").spot()).isEqualTo(101);
        assertThat(row("X").ageSeconds()).isEqualTo(600);
    }

    @Test
    void contractsLeaveTheChainAtTheirLastPrice() {
        IntStream.range(0, 3).forEach(i -> view.accept(entry(price("X", "C" + i, 0, 1))));
        view.accept(entry(price("X", "C0", 1, 1, ContractState.EXPIRED, false)));
        view.accept(entry(price("X", "C1", 1, 1, ContractState.WITHDRAWN, false)));

        assertThat(view.chain("X").orElseThrow().entries())
                .extracting(BookEntry::contractId)
                .containsExactly("C2");
        assertThat(view.status().contracts()).isEqualTo(1);
    }

    @Test
    void recordsThatAreReadAgainAreNotDoubled() {
        for (int minute : new int[] {0, 1, 2, 1, 2, 2, 3}) {
            view.accept(correlated("X", minute));
            view.accept(signal("X", "C", minute, HedgeSignal.Reason.REBALANCE, 0.5, 0.1));
        }

        assertThat(view.detail("X").orElseThrow().fit().history())
                .extracting(FitPoint::time)
                .containsExactly(at(0), at(1), at(2), at(3));
        assertThat(view.signals("X").orElseThrow().kept())
                .extracting(row -> row.signal().time())
                .containsExactly(at(3), at(2), at(1), at(0));
    }

    @Test
    void afterAResetTheEarlierTimesAreShown() {
        view.accept(correlated("X", 500));
        view.accept(correlated("X", 1));

        assertThat(row("X").spotTime()).isEqualTo(at(1));
    }

    @Test
    void theLongestSilentInstrumentMakesRoom() {
        view.accept(correlated("BUSY", 0));
        view.accept(entry(price("SILENT", "C", 0, 0)));
        view.accept(correlated("BUSY", 1));
        IntStream.range(1, LiveView.MAX_INSTRUMENTS).forEach(i -> view.accept(correlated("S" + i, 0)));

        assertThat(view.detail("SILENT")).isEmpty();
        assertThat(view.detail("BUSY")).isPresent();
        assertThat(view.status()).isEqualTo(new LiveView.Status(null, LiveView.MAX_INSTRUMENTS, false, 0, 0, false, 0));
    }

    @Test
    void aChainIsIncompleteUntilAWholeRoundOfPricesFindsRoom() {
        IntStream.range(1, LiveView.MAX_CONTRACTS).forEach(i -> view.accept(entry(price("BIG", "C" + i, 0, 0))));
        view.accept(entry(price("X", "A", 0, 1)));
        view.accept(entry(price("X", "B", 0, 1)));
        assertThat(view.chain("X").orElseThrow().complete()).isFalse();

        view.accept(entry(price("BIG", "C1", 1, 0, ContractState.EXPIRED, false)));
        view.accept(entry(price("X", "A", 1, 1)));
        assertThat(view.chain("X").orElseThrow().complete()).isFalse();
        view.accept(entry(price("X", "B", 1, 1)));
        view.accept(entry(price("X", "A", 2, 1)));
        assertThat(view.chain("X").orElseThrow().complete()).isTrue();
    }

    @Test
    void aFloodOfRejectsAddsNoInstrumentAndHidesNoOtherReason() {
        view.accept(Reject.of("LATE", "late", "X"));
        IntStream.range(0, 10_000).forEach(i -> view.accept(Reject.of("UNDECODABLE", "x".repeat(1000), "JUNK" + i)));

        RejectLog.Summary rejects = view.rejects();
        assertThat(view.rows()).isEmpty();
        assertThat(rejects.byReason()).containsEntry("LATE", 1L).containsEntry("UNDECODABLE", 10_000L);
        assertThat(rejects.latest())
                .hasSize(21)
                .extracting(RejectLog.Entry::symbol)
                .startsWith("X", "JUNK9999");
    }

    @Test
    void aDeletedKeyLeavesTheChainWhateverSlashesItHolds() {
        view.accept(entry(price("BRK/B", "C/1", 0, 1)));
        view.accept(entry(price("BRK/B", "C/2", 0, 1)));
        view.delete("BRK/B/C/1");
        assertThat(view.chain("BRK/B").orElseThrow().entries())
                .extracting(BookEntry::contractId)
                .containsExactly("C/2");
    }

    @Test
    void noChainIsCompleteBeforeTheBookHasBeenRead() {
        view.setReading(true);
        view.accept(correlated("X", 0));
        assertThat(view.chain("X").orElseThrow().complete()).isFalse();
        view.setReading(false);
        assertThat(view.chain("X").orElseThrow().complete()).isTrue();
    }

    @Test
    void staleFiguresGiveTheBooksCauseAndOneOldQuoteStalesNoOtherOption() {
        String cause = "The feed's prices are zero.";
        view.accept(entry(price("X", "A", 0, 1)));
        view.accept(
                SampleOutputs.with(entry(price("X", "B", 0, 1)), "stale", true, "warnings", List.of(cause, "Other.")));
        assertThat(row("X").stale()).isFalse();

        view.accept(SampleOutputs.with(entry(price("X", "A", 0, 1)), "stale", true, "warnings", List.of(cause)));
        assertThat(row("X").staleCause()).isEqualTo(cause);

        view.accept(entry(price("X", "A", 0, 1)));
        now = now.plusSeconds(1200);
        assertThat(row("X").staleCause()).isEqualTo("No new tick has been published for 20 min.");
    }

    @Test
    void everySourceOfSigmaIsNamedWhileAnOptionUsesIt() {
        view.accept(
                SampleOutputs.with(entry(price("X", "A", 0, 1)), "source", Forecast.Source.MARKET, "fromSmile", true));
        view.accept(SampleOutputs.with(entry(price("X", "B", 0, 1)), "source", Forecast.Source.GIVEN));
        view.accept(entry(price("X", "C", 0, 1, ContractState.LIVE, true)));
        assertThat(row("X").pricesUse()).isEqualTo("Surface, given, provisional");

        view.delete("X/C");
        view.accept(SampleOutputs.with(entry(price("X", "A", 1, 1)), "source", Forecast.Source.MARKET));
        assertThat(row("X").pricesUse()).isEqualTo("Own quote, given");
        assertThat(SourceWords.of(view.detail("X").orElseThrow().fit()))
                .contains(
                        "own quote (1 option)",
                        "given with the contract (1 option)",
                        "neither the fitted σ nor the forecast");
    }

    private InstrumentRow row(String symbol) {
        return view.detail(symbol).orElseThrow().row();
    }
}
