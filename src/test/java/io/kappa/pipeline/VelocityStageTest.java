package io.kappa.pipeline;

import static io.kappa.pipeline.CalibrationRig.NYSE;
import static io.kappa.pipeline.CalibrationRig.SYMBOL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.kappa.calendar.Calendars;
import io.kappa.calendar.Session;
import io.kappa.calendar.TradingCalendar;
import io.kappa.model.OptionType;
import io.kappa.pipeline.feed.Tick;
import io.kappa.pipeline.forecast.VelocityStage;
import io.kappa.testing.MarketData;
import io.kappa.tickfile.ReadListener;
import io.kappa.tickfile.SortedTicks;
import io.kappa.tickfile.TickFileSettings;
import io.kappa.tickfile.TickReader;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VelocityStageTest {
    private static final Contract CALL = new Contract(
            "C", SYMBOL, OptionType.CALL, 100, Instant.parse("2024-03-15T20:00:00Z"), 0, 0, -1, null, null, null);

    private static InstrumentSettings given(HedgeBasis basis) {
        return new InstrumentSettings(
                NYSE, CalibrationSettings.DEFAULTS, PricingSettings.DEFAULTS.withHedgeBasis(basis));
    }

    private static double lead(Forecast forecast) {
        return Math.log(forecast.fairSpot() / forecast.spot());
    }

    /** Regresses the return over the next minutes on what the velocity predicts of it. */
    private static SimpleRegression prediction(EngineRun run, int minutes) {
        List<Forecast> forecasts = run.all(Forecast.class);
        List<Calibration> fits = run.all(Calibration.class);
        SimpleRegression line = new SimpleRegression(false);
        for (int i = 0; i + minutes < forecasts.size(); i++) {
            Forecast now = forecasts.get(i);
            Forecast later = forecasts.get(i + minutes);
            Double tau = fits.get(i).tauSeconds();
            if (tau != null
                    && tau > 0
                    && Duration.between(now.time(), later.time()).toMinutes() == minutes) {
                line.addData(
                        lead(now) - tau * now.velocityPerSecond() * Math.exp(-60 * minutes / tau),
                        Math.log(later.spot() / now.spot()));
            }
        }
        return line;
    }

    @ParameterizedTest
    @CsvSource({"60, false, 0", "20, true, 0", "5, true, 1e-4"})
    void theFairSpotIsWhereThePriceGoes(int spacingSeconds, boolean poisson, double noise) {
        SimpleRegression line = prediction(
                EngineRun.of(Feeds.simulator(NYSE, 120, spacingSeconds)
                        .poisson(poisson)
                        .noise(noise)
                        .overnight(0.01)
                        .build()
                        .sessions(12)
                        .toList()),
                3);

        // Knowing V exactly would explain 42% of three minutes' variance.
        assertThat(line.getSlope()).isBetween(0.85, 1.15);
        assertThat(line.getRSquare()).isBetween(0.25, 0.45);
    }

    @Test
    void neitherANightNorAJumpIsAVelocity() {
        List<Tick> ticks = Feeds.sessions(3, 120, 60);
        Feeds.change(ticks, Feeds.indexAt(ticks, "2024-01-03T12:00"), ticks.size(), Feeds.scaledBy(1.05));
        Feeds.change(ticks, Feeds.indexAt(ticks, "2024-01-04T09:30"), ticks.size(), Feeds.scaledBy(1.001));

        EngineRun run = EngineRun.of(ticks);

        assertThat(run.forecastAt("2024-01-04T09:30").velocityPerSecond()).isZero();
        assertThat(run.forecastAt("2024-01-04T09:31").velocityPerSecond()).isNotZero();
        assertThat(run.all(Forecast.class))
                .allSatisfy(forecast -> assertThat(lead(forecast)).isBetween(-0.005, 0.005));
    }

    @Test
    void withNoTauTheBasisChangesNothing() {
        List<Tick> ticks = Feeds.sessions(2, 0, 60);

        EngineRun run = EngineRun.of(given(HedgeBasis.VELOCITY), ticks, CALL);

        assertThat(run.all(HedgeSignal.class)).isNotEmpty();
        assertThat(run.published())
                .isEqualTo(EngineRun.of(given(HedgeBasis.SPOT), ticks, CALL).published());
        assertThat(run.last(Forecast.class).fairSpot())
                .isEqualTo(run.last(Forecast.class).spot());
    }

    @Test
    void givenTheVelocityALongOptionIsPricedAtTheFairSpot() {
        List<Tick> ticks = Feeds.sessions(3, 120, 60);
        EngineRun plain = EngineRun.of(given(HedgeBasis.SPOT), ticks, CALL);
        EngineRun run = EngineRun.of(given(HedgeBasis.VELOCITY), ticks, CALL);
        Map<Instant, Forecast> forecasts =
                run.all(Forecast.class).stream().collect(Collectors.toMap(Forecast::time, forecast -> forecast));

        SimpleRegression line = new SimpleRegression(false);
        Iterator<OptionPrice> atSpot = plain.all(OptionPrice.class).iterator();
        for (OptionPrice price : run.all(OptionPrice.class)) {
            line.addData(
                    price.delta() * (forecasts.get(price.time()).fairSpot() - price.spot()),
                    price.price() - atSpot.next().price());
        }

        assertThat(line.getSlope()).isCloseTo(1, within(0.02));
        assertThat(run.all(HedgeSignal.class)).isNotEqualTo(plain.all(HedgeSignal.class));
    }

    private static List<Tick> read(String file, TradingCalendar calendar, String symbol) {
        List<Tick> ticks = new ArrayList<>();
        try (SortedTicks sorted = new TickReader(TickFileSettings.DEFAULTS, any -> calendar, ReadListener.SILENT)
                .read(List.of(MarketData.file(file)))) {
            sorted.forEach((name, timeMicros, price) -> {
                if (name.equals(symbol)) {
                    ticks.add(new Tick(name, timeMicros, price));
                }
            });
        }
        return ticks;
    }

    /** The expected figures here and below come from a separate analysis of the same files. */
    @Test
    void theIndexOf1993IsHeadingForItsFuture() {
        List<Tick> index = read("sp500-1993/sp500-may-1993.csv", NYSE, "SPX");
        List<Tick> future = read("sp500-1993/sp500-may-1993.csv", NYSE, "SPF");
        Calibration whole = CalibrationRig.wholeFeed(NYSE).send(index).finish().last(Calibration.class);
        VelocityStage filter = new VelocityStage(given(HedgeBasis.SPOT));
        filter.onCalibration(whole, 60);
        double tau = whole.tauSeconds();
        IntFunction<Session> day = i -> NYSE.sessionAtOrAfter(index.get(i).timeMicros());
        ToDoubleFunction<Integer> basis =
                i -> Math.log(future.get(i).price() / index.get(i).price());
        Map<Session, Double> meanBasis = IntStream.range(0, index.size())
                .boxed()
                .collect(Collectors.groupingBy(day::apply, Collectors.averagingDouble(basis)));

        SimpleRegression toBasis = new SimpleRegression();
        SimpleRegression toReturn = new SimpleRegression();
        for (int i = 0; i < index.size(); i++) {
            filter.add(index.get(i).timeMicros(), index.get(i).price());
            double lead = Math.log(filter.estimate().fairSpot(1, tau));
            toBasis.addData(lead, basis.applyAsDouble(i) - meanBasis.get(day.apply(i)));
            if (i + 5 < index.size() && day.apply(i + 5).equals(day.apply(i))) {
                toReturn.addData(
                        lead, Math.log(index.get(i + 5).price() / index.get(i).price()));
            }
        }

        assertThat(whole.sigma())
                .isCloseTo(
                        CalibrationRig.wholeFeed(NYSE)
                                .send(future)
                                .finish()
                                .last(Calibration.class)
                                .sigma(),
                        withinPercentage(3));
        assertThat(toBasis.getSlope()).isCloseTo(1, within(0.1));
        assertThat(toBasis.getR()).isCloseTo(0.37, within(0.02));
        assertThat(toReturn.getRSquare()).isCloseTo(0.12, within(0.015));
    }

    @Test
    void shanghaisNextMinuteIsPartlyKnown() {
        TradingCalendar sse = Calendars.named("sse");
        EngineRun run = EngineRun.of(
                InstrumentSettings.defaults(sse), read("shanghai/000001.XSHG_1min.zip", sse, "000001.XSHG"));
        SimpleRegression line = prediction(run, 1);

        // What the prediction explains as it stands, with no slope fitted in hindsight.
        double explained = line.getRSquare() * (2 - 1 / line.getSlope()) / line.getSlope();
        assertThat(explained).isBetween(0.23, 0.3);
    }
}
