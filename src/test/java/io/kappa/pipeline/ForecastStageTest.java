package io.kappa.pipeline;

import static io.kappa.pipeline.CalibrationRig.NYSE;
import static io.kappa.pipeline.CalibrationRig.SYMBOL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.kappa.calendar.Calendars;
import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.model.ModelParameters;
import io.kappa.model.OptionType;
import io.kappa.pipeline.engine.Engine;
import io.kappa.pipeline.engine.Observation;
import io.kappa.pipeline.feed.Tick;
import io.kappa.pipeline.forecast.VarianceCurve;
import io.kappa.pipeline.state.InstrumentState;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ForecastStageTest {
    private static final InstrumentSettings FORCED = EngineRun.settings(NYSE, Volatility.FORECAST);

    private static List<Tick> realistic(TradingCalendar calendar, int sessions) {
        return new ArrayList<>(Feeds.simulator(calendar, 0, 60)
                .realistic(true)
                .build()
                .sessions(sessions)
                .toList());
    }

    @ParameterizedTest
    @CsvSource({
        "nyse, 0, 60, 0",
        "nyse, 0, 10, 5e-4",
        "nyse, 120, 60, 0",
        "nyse, 600, 60, 2e-4",
        "nyse, 23400, 60, 0",
        "sse, 30, 300, 0",
        "24x7, 120, 60, 1e-4"
    })
    void aConstantSigmaIsNeverLeft(String venue, double tauSeconds, int spacingSeconds, double noise) {
        TradingCalendar calendar = Calendars.named(venue);
        List<Tick> ticks = Feeds.simulator(calendar, tauSeconds, spacingSeconds)
                .noise(noise)
                .overnight(0.005)
                .build()
                .sessions(15)
                .toList();

        assertThat(EngineRun.of(EngineRun.settings(calendar, Volatility.AUTO), ticks)
                        .all(Forecast.class))
                .extracting(Forecast::source)
                .containsOnly(Forecast.Source.CONSTANT);
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "0, 5e-4", "120, 0", "120, 2e-4"})
    void neitherBounceNorTauBiasesAForcedForecast(double tauSeconds, double noise) {
        List<Forecast> forecasts = EngineRun.of(
                        FORCED,
                        Feeds.simulator(NYSE, tauSeconds, 60)
                                .noise(noise)
                                .build()
                                .sessions(50)
                                .toList())
                .all(Forecast.class);

        // Read naively, that bounce would double the variance and that tau would cut it to a third.
        ModelParameters truth = ModelParameters.ofAnnual(Feeds.SIGMA, tauSeconds, NYSE.tradingSecondsPerYear());
        assertThat(forecasts.stream()
                        .skip(forecasts.size() / 2)
                        .flatMap(forecast -> forecast.terms().stream())
                        .filter(term -> term.tradingSeconds() >= 1800)
                        .mapToDouble(term -> term.variance() / truth.returnVariance(term.tradingSeconds()))
                        .average()
                        .orElseThrow())
                .isBetween(0.85, 1.15);
    }

    @Test
    void aRealisticMarketSwitchesOnceAndItsDayIsLearnt() {
        List<Forecast> forecasts = EngineRun.of(realistic(NYSE, 60)).all(Forecast.class);

        List<Forecast.Source> sources = forecasts.stream().map(Forecast::source).toList();
        assertThat(sources).isSorted();
        assertThat(sources.indexOf(Forecast.Source.FORECAST)).isBetween(30, 10 * 391);
        // The simulated rate is 1 + 4 exp(-t / 25 min) + 1.2 exp(-(390 min - t) / 20 min), whose mean is 1.32.
        Forecast last = forecasts.get(forecasts.size() - 1);
        assertThat(last.timeOfDay()).hasSize(78);
        assertThat((double) last.timeOfDay().get(1)).isCloseTo(3.96 / 1.32, withinPercentage(25));
        assertThat((double) last.timeOfDay().get(40)).isCloseTo(1 / 1.32, withinPercentage(25));
        assertThat((double) last.timeOfDay().get(77)).isCloseTo(2.06 / 1.32, withinPercentage(25));
        assertThat(last.nightShare()).isCloseTo(0.3 / 1.3, withinPercentage(35));
    }

    @Test
    void constantKeepsTheFittedSigmaWhateverTheEvidence() {
        EngineRun run = EngineRun.of(
                EngineRun.settings(NYSE, Volatility.CONSTANT), realistic(NYSE, 10), call("2024-03-15T16:00"));

        assertThat(run.last(Forecast.class))
                .extracting(Forecast::source, Forecast::evidence)
                .containsExactly(Forecast.Source.CONSTANT, 1.0);
        assertThat(run.last(OptionPrice.class).sigmaPerSqrtSecond())
                .isIn(run.all(Calibration.class).stream()
                        .map(Calibration::sigmaPerSqrtSecond)
                        .toList());
        assertThat(run.last(OptionPrice.class).overnightVarianceToExpiry()).isZero();
    }

    @Test
    void turbulenceRaisesTheForecastWithinMinutes() {
        List<Tick> ticks = Feeds.sessions(6, 0, 60);
        int from = Feeds.indexAt(ticks, "2024-01-09T12:00");
        double start = ticks.get(from).price();
        Feeds.change(
                ticks,
                from,
                ticks.size(),
                tick -> Feeds.tick(tick.timeMicros(), start * Math.pow(tick.price() / start, 6)));

        EngineRun run = EngineRun.of(FORCED, ticks);

        assertThat(run.forecastAt("2024-01-09T12:00").sigmaNow()).isLessThan(0.25);
        assertThat(run.forecastAt("2024-01-09T12:10").sigmaNow()).isGreaterThan(0.45);
        assertThat(run.all(Reject.class)).isEmpty();
    }

    /** Shanghai breaks for lunch, and New York has a half day on 3 July. */
    @ParameterizedTest
    @CsvSource({"nyse", "sse", "24x7", "cme"})
    void varianceOnlyGrowsWithTheExpiryAndStandsStillInABreak(String venue) {
        TradingCalendar calendar = Calendars.named(venue);
        List<Tick> ticks = Feeds.simulator(calendar, 0, 60)
                .start(LocalDate.of(2024, 7, 1))
                .realistic(true)
                .build()
                .sessions(2)
                .toList();
        List<Observation> observations = EngineRun.of(EngineRun.settings(calendar, Volatility.FORECAST), ticks)
                .observations();
        Observation now = observations.get(observations.size() - 200);
        VarianceCurve curve = Objects.requireNonNull(now.curve());

        double before = 0;
        for (long expiry = now.timeMicros() + Micros.PER_MINUTE;
                expiry < now.timeMicros() + 7000 * Micros.PER_MINUTE;
                expiry += Micros.PER_MINUTE) {
            double variance = curve.pricer(now.timeMicros(), now.spotMicros(), expiry, 0, 0)
                    .variance();
            long minuteBefore = expiry - Micros.PER_MINUTE;
            if (calendar.tradingSecondsBetween(minuteBefore, expiry) > 0
                    || calendar.closesBetween(minuteBefore, expiry) > 0) {
                assertThat(variance).isGreaterThan(before);
            } else {
                assertThat(variance).isCloseTo(before, withinPercentage(1e-9));
            }
            before = variance;
        }
    }

    @Test
    void eachExpiryHasItsOwnSigmaAndItsPriceFollowsFromItsRecord() {
        EngineRun run = EngineRun.of(
                realistic(NYSE, 11).subList(0, 10 * 391 + 3), call("2024-01-17T10:00"), call("2024-03-15T16:00"));
        Map<Instant, OptionPrice> last = new TreeMap<>();
        run.all(OptionPrice.class).forEach(price -> last.put(price.expiry(), price));
        List<OptionPrice> prices = List.copyOf(last.values());

        assertThat(prices).hasSize(2).allSatisfy(price -> {
            double root = Math.sqrt(variance(price));
            double d1 = Math.log(price.spot() / price.strike()) / root + root / 2;
            NormalDistribution normal = new NormalDistribution();
            assertThat(price.price())
                    .isCloseTo(
                            price.spot() * normal.cumulativeProbability(d1)
                                    - price.strike() * normal.cumulativeProbability(d1 - root),
                            within(1e-9));
        });
        assertThat(prices.get(0).sigmaPerSqrtSecond())
                .isGreaterThan(1.2 * prices.get(1).sigmaPerSqrtSecond());
        assertThat(prices.get(0).overnightVarianceToExpiry()).isZero();
        assertThat(prices.get(1).overnightVarianceToExpiry()).isPositive();
    }

    @Test
    void thetaIsWhatTheNextDayAndItsNightTakeOff() {
        Contract call = call("2024-03-15T16:00");
        EngineRun run = EngineRun.of(realistic(NYSE, 11).subList(0, 10 * 391 + 20), call);
        OptionPrice price = run.last(OptionPrice.class);
        Observation known = run.observations().get(run.observations().size() - 2);
        long tomorrow = Micros.of(price.time().plus(Duration.ofDays(1)));

        double later = Objects.requireNonNull(known.curve())
                .pricer(tomorrow, tomorrow, Micros.of(call.expiry()), 0, 0)
                .value(OptionType.CALL, price.spot(), 100)
                .price();

        assertThat(price.thetaPerDay()).isCloseTo(later - price.price(), withinPercentage(3));
    }

    @Test
    void neitherBatchingNorRestoringChangesAForecast() {
        List<Tick> ticks = Feeds.simulator(NYSE, 60, 25)
                .poisson(true)
                .realistic(true)
                .build()
                .sessions(3)
                .toList();
        List<Publication> batched = new ArrayList<>();
        new Instrument(SYMBOL, FORCED).acceptAndPublish(CalibrationRig.batch(ticks), batched::add);

        List<Publication> restored = new ArrayList<>();
        MapStore store = new MapStore();
        InstrumentState state = new InstrumentState(store);
        Engine engine = new Engine(SYMBOL, FORCED, restored::add);
        for (Tick tick : ticks) {
            engine.accept(Ticks.of(tick.timeMicros(), tick.price()));
            state.save(SYMBOL, engine.stages());
            engine = new Engine(SYMBOL, FORCED, restored::add);
            InstrumentState.restore(SYMBOL, NYSE, engine.stages(), store.head, store.parts);
        }

        assertThat(restored).isEqualTo(batched).last().extracting("source").isEqualTo(Forecast.Source.FORECAST);
    }

    @Test
    void theReleasedMethodHandsOverNoForecast() {
        List<Object> outputs = new ArrayList<>();
        new Instrument(SYMBOL, FORCED).accept(CalibrationRig.batch(realistic(NYSE, 1)), outputs::add);

        assertThat(outputs).isNotEmpty().doesNotHaveAnyElementsOfTypes(Forecast.class);
    }

    private static Contract call(String localExpiry) {
        return Contract.of(localExpiry, SYMBOL, OptionType.CALL, 100, Micros.toInstant(Feeds.at(localExpiry)));
    }

    private static double variance(OptionPrice price) {
        return new ModelParameters(price.sigmaPerSqrtSecond(), price.tauSeconds())
                        .returnVariance(price.tradingSecondsToExpiry())
                + price.overnightVarianceToExpiry();
    }
}
