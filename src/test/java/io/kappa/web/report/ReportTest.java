package io.kappa.web.report;

import static io.kappa.web.SampleOutputs.correlated;
import static io.kappa.web.SampleOutputs.price;
import static io.kappa.web.SampleOutputs.signal;
import static io.kappa.web.SampleOutputs.variances;
import static org.assertj.core.api.Assertions.assertThat;

import io.kappa.model.OptionType;
import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.ContractState;
import io.kappa.pipeline.Forecast;
import io.kappa.pipeline.HedgeSignal.Reason;
import io.kappa.pipeline.Output;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.Reject;
import io.kappa.web.SampleDesk;
import io.kappa.web.SampleOutputs;
import io.kappa.web.summary.RunSummary;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ReportTest {

    @Test
    void sumsUpTheFitTheOptionsAndTheirHedges() {
        String text = textOf(report(Stream.of(
                signal("X", "C1", 1, Reason.OPEN, 0.5, 0.5),
                signal("X", "C1", 2, Reason.REBALANCE, 0.7, 0.2),
                signal("X", "C1", 3, Reason.EXPIRY, 0, -0.7),
                price("X", "C1", 3, -1, ContractState.EXPIRED, true),
                correlated("X", 3),
                variances("X", 60, 600),
                Reject.of("LATE", "It came too late.", "X"))));

        assertThat(text)
                .contains("understate the volatility by 54%")
                .contains("C1 Expired, provisional Call 1993-06-18 20:00 100 −1 3.0000 3.2500 −0.25000")
                .as("three signals that trade 1.4 in all; the two that hold a hedge cost 5 and 7")
                .contains("3 1.400 6.000 50.50")
                .contains("LATE 1 X: It came too late.");
    }

    @Test
    void eachSourceOfSigmaIsCreditedWithItsOwnPricesAlone() {
        BookEntry inside = SampleDesk.option(price("X", "A", 0, 0), OptionType.CALL, 100);
        String text = textOf(report(Stream.of(
                correlated("X", 0),
                SampleOutputs.with(inside, "source", Forecast.Source.MARKET),
                SampleOutputs.with(inside, "contractId", "B", "source", Forecast.Source.FORECAST),
                SampleOutputs.with(inside, "contractId", "C", "source", Forecast.Source.FORECAST, "edge", 0.5))));

        assertThat(text)
                .contains(
                        "own quote, the price lay between the bid and the ask in 100% of 1 comparison, which tests no model.",
                        "the forecast, the price lay between the bid and the ask in 50% of 2 comparisons.",
                        "own quote (1 option), and from the forecast (2 options).");
    }

    @Test
    void everyInstrumentOfManyGetsAVerdictAndThoseWithOptionsGetPlots() {
        Stream<Output> fits = IntStream.range(0, 1000).mapToObj(i -> correlated("S" + i, 0));
        String html = report(Stream.concat(fits, Stream.of(price("S999", "C1", 0, 0))));

        assertThat(html.split("<td class='prose'>Returns stay correlated", -1)).hasSize(1000 + 1);
        assertThat(html.split("<details", -1)).hasSize(Report.MAX_SECTIONS + 1);
        assertThat(html).contains("<h2>S999</h2>").doesNotContain("<h2>S998</h2>");
    }

    @Test
    void saysWhenItHasNoRoomForSomeContracts() {
        String html = report(IntStream.rangeClosed(0, Report.MAX_CONTRACTS).mapToObj(i -> price("X", "C" + i, 0, 0)));

        assertThat(html).contains("Some options are left out");
    }

    @Test
    void withNothingToShowItSaysWhatToCheck() {
        assertThat(textOf(report(Stream.of()))).contains("No instrument was calibrated", "--calendar");
    }

    private static String report(Stream<? extends Publication> outputs) {
        RunSummary run = new RunSummary(SampleOutputs.SETTINGS);
        outputs.forEach(run);
        return Report.of("ticks.csv", run).html();
    }

    private static String textOf(String html) {
        return html.substring(html.indexOf("<main>"), html.indexOf("</main>"))
                .replaceAll("<[^>]*>", " ")
                .replaceAll("\\s+", " ");
    }
}
