package io.kappa.pipeline;

import static io.kappa.pipeline.CalibrationRig.NYSE;
import static io.kappa.pipeline.CalibrationRig.SYMBOL;
import static org.assertj.core.api.Assertions.assertThat;

import io.kappa.calibration.CalibrationStatus;
import io.kappa.model.ModelParameters;
import io.kappa.simulation.TickSimulator;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Calibrates many simulated feeds, whose true sigma and tau are known. */
class CalibrationAccuracyTest {
    private static final double SIGMA = 0.2;
    private static final Duration MINUTE = Duration.ofMinutes(1);
    private static final int RUNS = 250;

    /** Adds about as much variance as a correlated one-minute return has. */
    private static final double HALF_SPREAD = 2e-4;

    @ParameterizedTest
    @ValueSource(doubles = {0, HALF_SPREAD})
    void twentySessionsOfMinutePricesGiveSigmaAndTauWithHonestIntervals(double halfSpread) {
        Runs runs = new Feed(20, MINUTE, false, 120, halfSpread).run(RUNS, Duration.ofDays(1));

        assertThat(runs.correlated()).isEqualTo(1);
        assertThat(runs.sigmaError()).isLessThanOrEqualTo(0.03);
        assertThat(runs.tauError()).isLessThanOrEqualTo(halfSpread == 0 ? 0.045 : 0.06);
        assertThat(runs.sigmaCoverage()).isBetween(0.92, 0.97);
        assertThat(runs.tauCoverage()).isBetween(0.92, 0.97);
    }

    @ParameterizedTest
    @CsvSource({"60, 0.1", "10, 0.07"})
    void fiveSessionsGiveTauAndDenserTicksGiveItBetter(int spacingSeconds, double greatestError) {
        assertThat(new Feed(5, Duration.ofSeconds(spacingSeconds), false, 120, 0)
                        .run(100, Duration.ofDays(1))
                        .tauError())
                .isLessThanOrEqualTo(greatestError);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, HALF_SPREAD})
    void uncorrelatedPricesAreRarelyTakenForCorrelated(double halfSpread) {
        Runs runs = new Feed(20, MINUTE, false, 0, halfSpread).run(RUNS, Duration.ofHours(1));

        assertThat(runs.correlated()).isLessThanOrEqualTo(0.05);
        assertThat(runs.sigmaError()).isLessThanOrEqualTo(0.05);
    }

    @Test
    void aFadingWindowIsAsPreciseAsAPlainOneAndItsIntervalsAreHonest() {
        Feed feed = new Feed(10, MINUTE, false, 120, 0);
        CalibrationSettings plain = CalibrationRig.settings(5, Duration.ofDays(1));

        Runs plainRuns = feed.run(RUNS, plain);
        Runs fading = feed.run(RUNS, plain.withWindowFade(true));

        assertThat(fading.correlated()).isEqualTo(1);
        assertThat(fading.sigmaError()).isLessThanOrEqualTo(plainRuns.sigmaError());
        assertThat(fading.tauError()).isLessThanOrEqualTo(plainRuns.tauError());
        assertThat(fading.sigmaCoverage()).isBetween(0.92, 0.97);
        assertThat(fading.tauCoverage()).isBetween(0.92, 0.97);
    }

    @Test
    void aFadingWindowRarelyTakesUncorrelatedPricesForCorrelated() {
        CalibrationSettings fading =
                CalibrationRig.settings(5, Duration.ofHours(1)).withWindowFade(true);

        Runs runs = new Feed(10, MINUTE, false, 0, 0).run(RUNS, fading);

        assertThat(runs.correlated()).isLessThanOrEqualTo(0.05);
        assertThat(runs.sigmaCoverage()).isBetween(0.92, 0.97);
    }

    /** Prints the comparison with fading windows that docs/calibration.md sums up. Each window is half as long as its run. */
    @Test
    @EnabledIfSystemProperty(named = "kappa.accuracy", matches = "\\d+")
    void everyFadingFeedInTheManualIsCalibrated() {
        List<Feed> feeds = List.of(
                new Feed(10, MINUTE, false, 120, 0),
                new Feed(10, MINUTE, false, 120, HALF_SPREAD),
                new Feed(40, MINUTE, false, 120, 0),
                new Feed(2, MINUTE, false, 120, 0),
                new Feed(10, Duration.ofSeconds(15), true, 120, HALF_SPREAD),
                new Feed(10, MINUTE, false, 0, 0));
        for (Feed feed : feeds) {
            for (boolean fades : List.of(false, true)) {
                CalibrationSettings settings = CalibrationRig.settings(feed.sessions() / 2, Duration.ofMinutes(30));
                Runs runs = feed.run(Integer.getInteger("kappa.accuracy"), settings.withWindowFade(fades));
                System.out.println((fades ? "| fading " : "| plain ") + runs.tableRow());
                assertThat(runs.usable()).as("usable fits of %s", feed).isNotEmpty();
            }
        }
    }

    /** Prints the table in docs/calibration.md. */
    @Test
    @EnabledIfSystemProperty(named = "kappa.accuracy", matches = "\\d+")
    void everyFeedInTheManualIsCalibrated() {
        Duration fiveSeconds = Duration.ofSeconds(5);
        List<Feed> feeds = List.of(
                new Feed(20, MINUTE, false, 120, 0),
                new Feed(20, MINUTE, false, 120, HALF_SPREAD),
                new Feed(5, MINUTE, false, 120, 0),
                new Feed(1, MINUTE, false, 120, 0),
                new Feed(5, fiveSeconds, false, 120, 0),
                new Feed(5, fiveSeconds, true, 120, HALF_SPREAD),
                new Feed(20, Duration.ofMinutes(5), false, 600, 0),
                new Feed(20, MINUTE, false, 0, 0),
                new Feed(20, MINUTE, false, 0, HALF_SPREAD),
                new Feed(5, MINUTE, false, 0, 0),
                new Feed(5, fiveSeconds, false, 0, 0));
        for (Feed feed : feeds) {
            Runs runs = feed.run(Integer.getInteger("kappa.accuracy"), MINUTE);
            System.out.println(runs.tableRow());
            assertThat(runs.usable()).as("usable fits of %s", feed).isNotEmpty();
        }
    }

    private record Feed(int sessions, Duration spacing, boolean random, double tauSeconds, double halfSpread) {
        Runs run(int count, Duration interval) {
            return run(count, CalibrationRig.settings(sessions, interval));
        }

        Runs run(int count, CalibrationSettings settings) {
            return new Runs(
                    this,
                    IntStream.rangeClosed(1, count)
                            .mapToObj(seed -> calibrate(seed, settings))
                            .toList());
        }

        private Calibration calibrate(int seed, CalibrationSettings settings) {
            ModelParameters truth = ModelParameters.ofAnnual(SIGMA, tauSeconds, NYSE.tradingSecondsPerYear());
            TickSimulator simulator = TickSimulator.of(SYMBOL, NYSE, truth)
                    .seed(seed)
                    .spacing(spacing)
                    .poisson(random)
                    .noise(halfSpread)
                    .build();
            return new CalibrationRig(NYSE, settings)
                    .send(simulator.sessions(sessions).toList())
                    .finish()
                    .last(Calibration.class);
        }
    }

    /** The last calibration of each run. A run without a usable one counts as a miss for the intervals. */
    private record Runs(Feed feed, List<Calibration> fits) {
        List<Calibration> usable() {
            return fits.stream().filter(fit -> fit.status().isUsable()).toList();
        }

        double correlated() {
            return share(fit -> fit.status() == CalibrationStatus.CORRELATED);
        }

        double sigmaError() {
            return rootMeanSquare(fit -> fit.sigma() / SIGMA - 1);
        }

        double tauError() {
            return rootMeanSquare(fit -> fit.tauSeconds() / feed.tauSeconds() - 1);
        }

        double sigmaCoverage() {
            return share(fit -> covers(fit.sigmaLow(), fit.sigmaHigh(), SIGMA));
        }

        double tauCoverage() {
            return share(fit -> covers(fit.tauLowSeconds(), fit.tauHighSeconds(), feed.tauSeconds()));
        }

        private static boolean covers(Double low, Double high, double truth) {
            return low != null && low <= truth && truth <= high;
        }

        private double share(Predicate<Calibration> test) {
            return (double) fits.stream().filter(test).count() / fits.size();
        }

        private double rootMeanSquare(ToDoubleFunction<Calibration> error) {
            return Math.sqrt(usable().stream()
                    .mapToDouble(error)
                    .map(value -> value * value)
                    .average()
                    .orElseThrow());
        }

        String tableRow() {
            boolean hasTau = feed.tauSeconds() > 0;
            return String.format(
                    Locale.ROOT,
                    "| %d | %d s%s | %.0f s | %s | %s | %s | %s | %s | %s |",
                    feed.sessions(),
                    feed.spacing().toSeconds(),
                    feed.random() ? ", random" : "",
                    feed.tauSeconds(),
                    feed.halfSpread() > 0 ? "yes" : "no",
                    percent(correlated()),
                    percent(sigmaError()),
                    percent(sigmaCoverage()),
                    hasTau ? percent(tauError()) : "",
                    hasTau ? percent(tauCoverage()) : "");
        }

        private static String percent(double share) {
            return String.format(Locale.ROOT, "%.1f%%", 100 * share);
        }
    }
}
