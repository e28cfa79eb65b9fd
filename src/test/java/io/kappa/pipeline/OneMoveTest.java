package io.kappa.pipeline;

import static io.kappa.pipeline.CalibrationRig.NYSE;
import static io.kappa.pipeline.Feeds.change;
import static io.kappa.pipeline.Feeds.indexAt;
import static io.kappa.pipeline.Feeds.scaledBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.kappa.calendar.Micros;
import io.kappa.calibration.CalibrationStatus;
import io.kappa.model.ModelParameters;
import io.kappa.model.OptionType;
import io.kappa.pipeline.feed.Tick;
import io.kappa.simulation.TickSimulator;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** One move must neither rule a fit nor, if it is real, be taken for a bad print. */
class OneMoveTest {
    @ParameterizedTest
    @CsvSource({
        "60, 0, 0.9, 300, 2024-01-03T11:20",
        "60, 0, 1.03, 0, 2024-01-03T11:20",
        "60, 0, 0.01, 0, 2024-01-03T11:20",
        "60, 0, 100, 0, 2024-01-02T09:34",
        "60, 120, 1.05, 0, 2024-01-04T15:50",
        "300, 0, 0.9, 0, 2024-01-03T11:20",
        "5, 0, 0.9, 240, 2024-01-03T11:20",
        "5, 120, 1.02, 0, 2024-01-03T11:20"
    })
    void aLastingMoveIsLeftOutOfTheFitWithAWarning(
            int spacingSeconds, double tauSeconds, double factor, int haltSeconds, String time) {
        List<Tick> ticks = Feeds.sessions(3, tauSeconds, spacingSeconds);
        EngineRun calm = EngineRun.of(ticks);
        int from = indexAt(ticks, time);
        ticks.subList(from, from + haltSeconds / spacingSeconds).clear();
        change(ticks, from, ticks.size(), scaledBy(factor));

        EngineRun moved = EngineRun.of(ticks);

        assertThat(moved.last(Calibration.class).status())
                .isEqualTo(calm.last(Calibration.class).status());
        assertThat(moved.last(Calibration.class).sigma())
                .isCloseTo(calm.last(Calibration.class).sigma(), withinPercentage(8));
        assertThat(moved.last(Forecast.class).warnings())
                .singleElement()
                .asString()
                .contains(factor < 1 ? "fell" : "rose");
        assertThat(calm.last(Forecast.class).warnings()).isEmpty();
    }

    @Test
    void aChangeOfUnitsDoesNotReachTheForecast() {
        InstrumentSettings forced = EngineRun.settings(NYSE, Volatility.FORECAST);
        List<Tick> ticks = Feeds.sessions(3, 0, 60);
        double calm = EngineRun.of(forced, ticks).forecastAt("2024-01-04T11:30").sigmaNow();
        change(ticks, indexAt(ticks, "2024-01-04T11:20"), ticks.size(), scaledBy(0.01));

        assertThat(EngineRun.of(forced, ticks).forecastAt("2024-01-04T11:30").sigmaNow())
                .isCloseTo(calm, withinPercentage(10));
    }

    @Test
    void anAbsurdFitIsNeverPricedWith() {
        List<Tick> ticks = TickSimulator.of("A", NYSE, ModelParameters.ofAnnual(15, 0, NYSE.tradingSecondsPerYear()))
                .spacing(Duration.ofSeconds(5))
                .build()
                .sessions(1)
                .toList();

        EngineRun run =
                EngineRun.of(ticks, Contract.of("C", "A", OptionType.CALL, 100, Instant.parse("2024-03-15T20:00:00Z")));

        assertThat(run.last(Calibration.class).status()).isEqualTo(CalibrationStatus.UNUSABLE);
        assertThat(run.last(Forecast.class).warnings()).anyMatch(warning -> warning.contains("1000%"));
        assertThat(run.all(OptionPrice.class))
                .noneMatch(price -> price.sigmaPerSqrtSecond() * Math.sqrt(NYSE.tradingSecondsPerYear()) > 10);
    }

    @Test
    void aBarThatJumpsAndComesBackIsKeptUnlessItIsWild() {
        List<Tick> ticks = Feeds.sessions(2, 0, 60);
        int news = indexAt(ticks, "2024-01-03T14:01");
        change(ticks, news, news + 1, scaledBy(1.007));
        change(ticks, news + 60, news + 61, scaledBy(1.1));

        assertThat(EngineRun.of(ticks).all(Reject.class))
                .extracting(Reject::time)
                .containsExactly(Micros.toInstant(ticks.get(news + 60).timeMicros()));
    }

    @ParameterizedTest
    @CsvSource({"1.03, 0", "1.2, 5"})
    void aJumpInFiveMinuteBarsIsHeldForAtMostOneBar(double factor, int minutesHeld) {
        List<Tick> ticks = Feeds.sessions(3, 0, 300);
        int jump = indexAt(ticks, "2024-01-04T14:05");
        change(ticks, jump, ticks.size(), scaledBy(factor));
        List<Tick> seen = ticks.subList(0, jump + 1 + minutesHeld / 5);

        assertThat(new CalibrationRig().send(seen).last(Tick.class)).isEqualTo(seen.get(seen.size() - 1));
    }
}
