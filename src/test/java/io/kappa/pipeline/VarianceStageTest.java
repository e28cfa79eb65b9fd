package io.kappa.pipeline;

import static io.kappa.pipeline.CalibrationRig.NYSE;
import static io.kappa.pipeline.Feeds.change;
import static io.kappa.pipeline.Feeds.indexAt;
import static io.kappa.pipeline.Feeds.scaledBy;
import static io.kappa.pipeline.Feeds.tick;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.kappa.calendar.Calendars;
import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.calibration.LagVariance;
import io.kappa.pipeline.feed.Tick;
import java.time.Duration;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VarianceStageTest {
    private static Variances measure(TradingCalendar calendar, List<Tick> ticks) {
        return CalibrationRig.wholeFeed(calendar).send(ticks).finish().last(Variances.class);
    }

    private static List<Integer> lagsOf(List<Tick> ticks) {
        return measure(NYSE, ticks).lags().stream()
                .map(lag -> (int) lag.lagSeconds())
                .toList();
    }

    /** Every break in these feeds is longer than every lag, so any two prices a lag apart make a return. */
    private static void assertEqualsDirectSum(Variances measured, List<Tick> ticks) {
        Map<Long, Double> prices = ticks.stream().collect(Collectors.toMap(Tick::timeMicros, Tick::price));
        assertThat(measured.lags()).hasSizeGreaterThanOrEqualTo(10);
        for (LagVariance lag : measured.lags()) {
            long lagMicros = Math.round(lag.lagSeconds()) * Micros.PER_SECOND;
            DoubleSummaryStatistics squares = ticks.stream()
                    .filter(end -> lag.lagSeconds() < 60 || end.timeMicros() % Micros.PER_MINUTE == 0)
                    .filter(end -> prices.containsKey(end.timeMicros() - lagMicros))
                    .mapToDouble(end -> Math.pow(Math.log(end.price() / prices.get(end.timeMicros() - lagMicros)), 2))
                    .summaryStatistics();
            assertThat(lag.count()).as("count at %s", lag).isEqualTo(squares.getCount());
            assertThat(lag.variance()).isCloseTo(squares.getAverage(), withinPercentage(1e-6));
        }
    }

    @ParameterizedTest
    @CsvSource({"nyse, 1, 2", "nyse, 60, 40", "sse, 60, 10", "24x7, 60, 3"})
    void variancesAreTheMeanSquaresOfReturnsThatSpanNoClose(String venue, int spacingSeconds, int sessions) {
        TradingCalendar calendar = Calendars.named(venue);
        List<Tick> ticks = Feeds.simulator(calendar, 120, spacingSeconds)
                .overnight(venue.equals("24x7") ? 0 : 0.01)
                .build()
                .sessions(sessions)
                .toList();

        assertEqualsDirectSum(measure(calendar, ticks), ticks);
    }

    @Test
    void anOutageAddsNoReturnsAndAJumpTooSmallToRuleCountsInFull() {
        List<Tick> ticks = Feeds.sessions(3, 120, 60);
        ticks.subList(100, 200).clear();
        change(ticks, 500, ticks.size(), scaledBy(1.002));

        assertEqualsDirectSum(measure(NYSE, ticks), ticks);
    }

    @Test
    void theWindowHoldsTheLastSessionsThatTradedAndAnOutlierLeavesNoTrace() {
        List<Tick> ticks = Feeds.sessions(10, 120, 60);
        change(ticks, 0, 100, scaledBy(1e6));
        ticks.subList(7 * 391, 8 * 391).clear();

        Variances measured = new CalibrationRig().send(ticks).finish().last(Variances.class);

        assertEqualsDirectSum(measured, ticks.subList(4 * 391, ticks.size()));
    }

    @Test
    void barsGetTheLagsThatTheyDivide() {
        assertThat(lagsOf(Feeds.sessions(2, 120, 1)))
                .startsWith(1, 2, 3, 5, 10, 15, 20, 30, 60, 120)
                .hasSize(20);
        assertThat(lagsOf(Feeds.sessions(5, 120, 60)))
                .containsExactly(60, 120, 180, 240, 360, 480, 720, 960, 1440, 1920, 2880, 3840);
        assertThat(lagsOf(Feeds.sessions(5, 120, 300))).containsExactly(300, 600, 900, 1200, 1800, 2400, 3600);
        assertThat(lagsOf(Feeds.sessions(10, 120, 900))).containsExactly(900, 1800, 3600);
    }

    @Test
    void aFewMissingBarsChangeNoLag() {
        List<Tick> ticks = Feeds.sessions(5, 120, 60);
        for (int i = ticks.size() - 10; i > 0; i -= 50) {
            ticks.remove(i);
        }

        assertThat(lagsOf(ticks)).startsWith(60, 120);
    }

    @Test
    void aFeedThatRepeatsASlowerSourceGetsThatSourcesLags() {
        List<Tick> repeated = Feeds.sessions(1, 120, 15).stream()
                .flatMap(bar -> List.of(0, 5, 10).stream()
                        .map(seconds -> tick(bar.timeMicros() + seconds * Micros.PER_SECOND, bar.price())))
                .toList();

        assertThat(lagsOf(repeated)).startsWith(15, 30, 60);
    }

    @ParameterizedTest
    @CsvSource({"3, 15", "20, 120", "100, 480"})
    void ticksAtRandomTimesNeedFourSpacingsPerLag(int spacingSeconds, int shortestLag) {
        List<Tick> ticks = Feeds.simulator(NYSE, 120, spacingSeconds)
                .poisson(true)
                .build()
                .sessions(5)
                .toList();

        assertThat(lagsOf(ticks)).startsWith(shortestLag);
    }

    @Test
    void overnightVarianceIsTheMeanSquareOfCloseToOpenReturnsOtherThanSplits() {
        List<Tick> ticks = Feeds.sessions(4, 120, 60);
        assertThat(measure(NYSE, ticks.subList(0, 391)).overnightVariance()).isNull();

        double[] gaps = {1.02, 1 / 3.0, 0.99};
        for (int night = 0; night < gaps.length; night++) {
            int open = 391 * (night + 1);
            double factor =
                    gaps[night] * ticks.get(open - 1).price() / ticks.get(open).price();
            change(ticks, open, ticks.size(), scaledBy(factor));
        }

        double expected = (Math.pow(Math.log(1.02), 2) + Math.pow(Math.log(0.99), 2)) / 2;
        assertThat(measure(NYSE, ticks).overnightVariance()).isCloseTo(expected, withinPercentage(1e-6));
    }

    @Test
    void noNightIsMeasuredAcrossMissingHoursOrWhereTheVenueNeverCloses() {
        List<Tick> mornings = Feeds.sessions(2, 120, 60);
        mornings.subList(indexAt(mornings, "2024-01-02T12:00"), 391).clear();
        TradingCalendar always = Calendars.named("24x7");
        List<Tick> unbroken = Feeds.simulator(always, 0, 60).build().sessions(3).toList();

        assertThat(measure(NYSE, mornings).overnightVariance()).isNull();
        assertThat(measure(always, unbroken).overnightVariance()).isNull();
    }

    @Test
    void howOftenVariancesArePublishedDoesNotChangeThem() {
        List<Tick> ticks = Feeds.simulator(NYSE, 120, 7).build().sessions(2).toList();
        CalibrationRig often = new CalibrationRig(NYSE, CalibrationRig.settings(5, Duration.ofSeconds(45)));

        assertThat(often.send(ticks).finish().last(Variances.class).lags())
                .isEqualTo(measure(NYSE, ticks).lags());
    }
}
