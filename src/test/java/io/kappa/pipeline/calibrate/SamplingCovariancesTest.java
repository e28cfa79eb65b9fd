package io.kappa.pipeline.calibrate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.kappa.calendar.Calendars;
import io.kappa.calendar.TradingCalendar;
import io.kappa.model.ModelParameters;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.variance.MeasuredVariances;
import io.kappa.pipeline.variance.VarianceStage;
import io.kappa.simulation.TickSimulator;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SamplingCovariancesTest {
    private static final TradingCalendar CALENDAR = Calendars.named("24x7");
    private static final ModelParameters TRUTH = new ModelParameters(1e-4, 50);
    private static final double NOISE_DEVIATION = 1e-4;

    private static MeasuredVariances measure(int seed, int spacingSeconds) {
        VarianceStage stage = new VarianceStage(InstrumentSettings.defaults(CALENDAR));
        TickSimulator feed = TickSimulator.of("A", CALENDAR, TRUTH)
                .seed(seed)
                .spacing(Duration.ofSeconds(spacingSeconds))
                .build();
        Random noise = new Random(seed);
        feed.sessions(1)
                .forEach(tick -> stage.add(
                        Ticks.of(tick.timeMicros(), tick.price() * Math.exp(NOISE_DEVIATION * noise.nextGaussian()))));
        return stage.measure(feed.nextTimeMicros());
    }

    /** Two grids follow each other here, so sums that were kept for the wrong one would show too. */
    @ParameterizedTest
    @ValueSource(ints = {15, 30})
    void simulatedVariancesErrTogetherAsStated(int spacingSeconds) {
        List<MeasuredVariances> runs = IntStream.range(0, 400)
                .mapToObj(seed -> measure(seed, spacingSeconds))
                .toList();
        FittedCurve curve = new FittedCurve(1e-8, TRUTH.tauSeconds(), 2 * NOISE_DEVIATION * NOISE_DEVIATION, 0);
        double[] expected = curve.variances(runs.get(0));

        double[][] stated = SamplingCovariances.relative(runs.get(0), curve);

        for (int[] pair : new int[][] {{0, 0}, {1, 0}, {3, 1}, {5, 5}, {7, 4}}) {
            double seen = runs.stream()
                    .mapToDouble(run -> (run.variance(pair[0]) / expected[pair[0]] - 1)
                            * (run.variance(pair[1]) / expected[pair[1]] - 1))
                    .average()
                    .orElseThrow();
            // Four standard errors of 400 runs.
            assertThat(stated[pair[0]][pair[1]]).isCloseTo(seen, withinPercentage(28));
        }
    }
}
