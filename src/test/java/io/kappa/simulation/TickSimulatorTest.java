package io.kappa.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.kappa.calendar.Calendars;
import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.model.ModelParameters;
import io.kappa.pipeline.feed.Tick;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TickSimulatorTest {
    private static final TradingCalendar NYSE = Calendars.named("nyse");
    private static final ModelParameters CORRELATED = new ModelParameters(1e-4, 120);
    private static final Duration MINUTE = Duration.ofMinutes(1);

    @ParameterizedTest
    @CsvSource({"0, 0", "20, 0", "120, 0", "120, 3e-4"})
    void returnsHaveTheModelsVarianceAtEveryHorizonHoweverCoarseTheStep(double tau, double halfSpread) {
        ModelParameters parameters = new ModelParameters(1e-4, tau);
        List<Tick> ticks = TickSimulator.of("A", Calendars.named("24x7"), parameters)
                .spacing(MINUTE)
                .noise(halfSpread)
                .build()
                .sessions(100)
                .toList();
        for (int minutes : new int[] {1, 2, 8}) {
            double variance = IntStream.range(minutes, ticks.size())
                    .mapToDouble(i -> Math.pow(logReturn(ticks, i - minutes, i), 2))
                    .average()
                    .orElseThrow();
            // 18,000 separate 8-minute returns measure a variance to 1%.
            assertThat(variance)
                    .isCloseTo(
                            parameters.returnVariance(60 * minutes) + 2 * halfSpread * halfSpread, withinPercentage(4));
        }
    }

    @Test
    void randomTimesHaveTheirMeanSpacingAndTheModelsVariance() {
        List<Tick> ticks = feed("A")
                .spacing(Duration.ofSeconds(10))
                .poisson(true)
                .build()
                .sessions(20)
                .toList();
        double standardised = IntStream.range(1, ticks.size())
                .mapToDouble(i -> Math.pow(logReturn(ticks, i - 1, i), 2)
                        / CORRELATED.returnVariance(NYSE.tradingSecondsBetween(
                                ticks.get(i - 1).timeMicros(), ticks.get(i).timeMicros())))
                .average()
                .orElseThrow();
        assertThat(ticks.size()).isCloseTo(20 * 2340, withinPercentage(2));
        // The velocity is renewed about 4,000 times, which measures its variance to 2.3%.
        assertThat(standardised).isCloseTo(1, withinPercentage(9));
    }

    @ParameterizedTest
    @CsvSource({"nyse, 782", "sse, 484", "24x7, 2881", "fx, 2881", "cme, 2762"})
    void aGridRunsFromEachOpenToEachCloseAndNeverRepeatsATime(String name, int expected) {
        TradingCalendar calendar = Calendars.named(name);
        List<Long> times = TickSimulator.of("A", calendar, CORRELATED)
                .start(LocalDate.of(2024, 3, 19))
                .spacing(MINUTE)
                .build()
                .sessions(2)
                .map(Tick::timeMicros)
                .toList();
        assertThat(times).hasSize(expected).isSorted().doesNotHaveDuplicates();
        assertThat(times)
                .allMatch(time ->
                        calendar.sessionAtOrAfter(time).periods().stream().anyMatch(period -> period.contains(time)));
    }

    @Test
    void aStartWithinASessionJoinsItsGrid() {
        Tick first = feed("A")
                .start(Instant.parse("2024-03-19T15:00:20Z"))
                .spacing(MINUTE)
                .build()
                .next();
        assertThat(Micros.toInstant(first.timeMicros())).isEqualTo("2024-03-19T15:01:00Z");
    }

    @Test
    void overnightJumpsFallBetweenSessionsAndLeaveThePathAlone() {
        Duration twiceADay = Duration.ofMinutes(390);
        List<Tick> plain = feed("A")
                .start(LocalDate.of(2000, 1, 3))
                .spacing(twiceADay)
                .build()
                .sessions(2000)
                .toList();
        List<Tick> jumpy = feed("A")
                .start(LocalDate.of(2000, 1, 3))
                .spacing(twiceADay)
                .overnight(0.01)
                .build()
                .sessions(2000)
                .toList();
        double nightSquares = 0;
        for (int i = 1; i < plain.size(); i++) {
            double jump = logReturn(jumpy, i - 1, i) - logReturn(plain, i - 1, i);
            if (NYSE.closesBetween(plain.get(i - 1).timeMicros(), plain.get(i).timeMicros()) == 0) {
                assertThat(Math.abs(jump)).isLessThan(1e-12);
            }
            nightSquares += jump * jump;
        }
        assertThat(nightSquares / 1999).isCloseTo(1e-4, withinPercentage(12));
    }

    @Test
    void theSeedAndTheSymbolDecideThePath() {
        assertThat(hundredthPrice(feed("A").seed(7)))
                .isEqualTo(hundredthPrice(feed("A").seed(7)))
                .isNotEqualTo(hundredthPrice(feed("A").seed(8)))
                .isNotEqualTo(hundredthPrice(feed("B").seed(7)));
    }

    @Test
    void mergedFeedsRunInTimeOrder() {
        List<Tick> a =
                feed("A").spacing(MINUTE).poisson(true).build().sessions(1).toList();
        List<Tick> b = feed("B").spacing(MINUTE).build().sessions(2).toList();
        List<Tick> merged = new ArrayList<>();
        new MergedTicks(List.of(a.iterator(), b.iterator())).forEachRemaining(merged::add);
        assertThat(merged)
                .hasSize(a.size() + b.size())
                .containsAll(a)
                .map(Tick::timeMicros)
                .isSorted();
    }

    private static TickSimulator.Builder feed(String symbol) {
        return TickSimulator.of(symbol, NYSE, CORRELATED);
    }

    private static double hundredthPrice(TickSimulator.Builder feed) {
        return feed.build().sessions(1).skip(99).findFirst().orElseThrow().price();
    }

    private static double logReturn(List<Tick> ticks, int from, int to) {
        return Math.log(ticks.get(to).price() / ticks.get(from).price());
    }
}
