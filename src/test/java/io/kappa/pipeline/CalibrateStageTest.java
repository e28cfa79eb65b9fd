package io.kappa.pipeline;

import static io.kappa.calibration.CalibrationStatus.CORRELATED;
import static io.kappa.calibration.CalibrationStatus.UNCORRELATED;
import static io.kappa.calibration.CalibrationStatus.UNUSABLE;
import static io.kappa.calibration.CalibrationStatus.WARMING_UP;
import static io.kappa.pipeline.CalibrationRig.NYSE;
import static io.kappa.pipeline.Feeds.SIGMA;
import static io.kappa.pipeline.Feeds.at;
import static io.kappa.pipeline.Feeds.tick;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.kappa.calendar.Micros;
import io.kappa.calibration.CalibrationStatus;
import io.kappa.calibration.LagVariance;
import io.kappa.calibration.TauLimit;
import io.kappa.pipeline.calibrate.Calibrator;
import io.kappa.pipeline.feed.Tick;
import io.kappa.pipeline.variance.MeasuredVariances;
import io.kappa.pipeline.variance.VarianceStage;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.PointValuePair;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.SimplexOptimizer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CalibrateStageTest {
    private static Calibration calibrate(List<Tick> ticks) {
        return CalibrationRig.wholeFeed(NYSE).send(ticks).finish().last(Calibration.class);
    }

    /** Each status that the feed goes through, once for each spell. */
    private static List<CalibrationStatus> spells(CalibrationRig rig) {
        List<CalibrationStatus> spells = new ArrayList<>();
        for (Calibration calibration : rig.all(Calibration.class)) {
            if (spells.isEmpty() || spells.get(spells.size() - 1) != calibration.status()) {
                spells.add(calibration.status());
            }
        }
        return spells;
    }

    @Test
    void theRelativeFitIsTheMinimumThatASimplexFindsOverAllThreeParameters() {
        List<Tick> ticks =
                Feeds.simulator(NYSE, 120, 5).noise(1e-4).build().sessions(5).toList();
        CalibrationRig rig = new CalibrationRig(
                        NYSE, CalibrationRig.settings(5, Duration.ofDays(1)).withWeights(Weights.RELATIVE))
                .send(ticks)
                .finish();
        List<LagVariance> lags = rig.last(Variances.class).lags();

        PointValuePair best = new SimplexOptimizer(1e-14, 1e-18)
                .optimize(
                        new ObjectiveFunction(logs -> meanSquareGap(lags, logs)),
                        GoalType.MINIMIZE,
                        new InitialGuess(new double[] {Math.log(1e-4), Math.log(60), Math.log(1e-8)}),
                        new NelderMeadSimplex(3),
                        new MaxEval(10_000));

        Calibration fit = rig.last(Calibration.class);
        assertThat(fit.sigmaPerSqrtSecond()).isCloseTo(Math.exp(best.getPoint()[0]), withinPercentage(0.05));
        assertThat(fit.tauSeconds()).isCloseTo(Math.exp(best.getPoint()[1]), withinPercentage(0.05));
        assertThat(fit.misfit()).isCloseTo(Math.sqrt(best.getValue()), withinPercentage(0.05));
        assertThat(fit.noiseVariance()).isCloseTo(2 * 1e-4 * 1e-4, withinPercentage(10));
        assertThat(fit.sigma()).isCloseTo(fit.sigmaPerSqrtSecond() * Math.sqrt(252 * 390 * 60), withinPercentage(1e-9));
    }

    private static double meanSquareGap(List<LagVariance> lags, double[] logs) {
        double tau = Math.exp(logs[1]);
        double squares = 0;
        for (LagVariance lag : lags) {
            double t = lag.lagSeconds();
            double model = Math.exp(2 * logs[0]) * (t - tau * (1 - Math.exp(-t / tau))) + Math.exp(logs[2]);
            squares += Math.pow(model / lag.variance() - 1, 2);
        }
        return squares / lags.size();
    }

    @Test
    void aSteadyFeedWarmsUpOnceAndThenKeepsItsStatus() {
        CalibrationRig correlated = new CalibrationRig().send(Feeds.sessions(12, 120, 60));
        CalibrationRig uncorrelated = new CalibrationRig().send(Feeds.sessions(12, 0, 60));

        assertThat(spells(correlated)).containsExactly(WARMING_UP, CORRELATED);
        assertThat(spells(uncorrelated)).containsExactly(WARMING_UP, UNCORRELATED);
        assertThat(uncorrelated.last(Calibration.class).tauSeconds()).isZero();
        assertThat(correlated.all(Calibration.class).get(179).sigma()).isNull();
        assertThat(correlated.all(Calibration.class).get(390).sigma()).isNotNull();
    }

    @Test
    void evidenceTooWeakToEnterTheCorrelatedStateCanStillKeepIt() {
        int kept = 0;
        for (int seed = 1; seed <= 40; seed++) {
            VarianceStage meter = new VarianceStage(InstrumentSettings.defaults(NYSE));
            Feeds.simulator(NYSE, 8, 60)
                    .seed(seed)
                    .build()
                    .sessions(5)
                    .forEach(tick -> meter.add(Ticks.of(tick.timeMicros(), tick.price())));
            MeasuredVariances measured = meter.measure(Micros.LATEST);

            boolean enters = Calibrator.fit(measured, UNCORRELATED, null).status() == CORRELATED;
            boolean stays = Calibrator.fit(measured, CORRELATED, null).status() == CORRELATED;
            assertThat(stays || !enters).isTrue();
            kept += stays && !enters ? 1 : 0;
        }
        assertThat(kept).isPositive();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 30, 480})
    void whenTauChangesTheFitFollowsWithinOneWindow(double newTauSeconds) {
        List<Tick> before = Feeds.sessions(5, 120, 5);
        CalibrationRig rig = new CalibrationRig(NYSE, CalibrationRig.settings(5, Duration.ofMinutes(30)));
        assertThat(rig.send(before).last(Calibration.class).tauSeconds()).isCloseTo(120, withinPercentage(45));

        rig.send(Feeds.simulator(NYSE, newTauSeconds, 5)
                .seed(2)
                .start(LocalDate.parse("2024-01-09"))
                .spot(before.get(before.size() - 1).price())
                .build()
                .sessions(5)
                .toList());

        // Five sessions give tau to some 16%, or 25% when it is long.
        assertThat(rig.finish().last(Calibration.class).tauSeconds())
                .isBetween(0.55 * newTauSeconds, 1.6 * newTauSeconds);
    }

    @Test
    void heavyNoiseDoesNotHideTau() {
        Calibration fit = calibrate(
                Feeds.simulator(NYSE, 120, 60).noise(8e-4).build().sessions(20).toList());

        assertThat(fit.status()).isEqualTo(CORRELATED);
        assertThat(SIGMA).isBetween(fit.sigmaLow(), fit.sigmaHigh());
    }

    @Test
    void aTauOutsideWhatTheLagsResolveIsMarked() {
        assertThat(calibrate(Feeds.sessions(100, 5, 60)).tauLimit()).isEqualTo(TauLimit.BELOW_RESOLUTION);
        assertThat(calibrate(Feeds.sessions(100, 120, 60)).tauLimit()).isNull();
        assertThat(calibrate(Feeds.sessions(100, 8000, 60)).tauLimit()).isEqualTo(TauLimit.BEYOND_LONGEST_LAG);
    }

    @ParameterizedTest
    @ValueSource(ints = {300, 900, 3600})
    void coarseBarsStillGiveSigma(int barSeconds) {
        // The hourly bars make 500 returns, so sigma is good to some 3%.
        assertThat(calibrate(Feeds.sessions(100, 0, barSeconds)).sigma()).isCloseTo(SIGMA, withinPercentage(10));
    }

    @Test
    void pricesThatTheModelCannotDescribeAreUnusableAndGiveNoNumbers() {
        List<Tick> times = Feeds.sessions(6, 0, 60);
        List<Tick> flat =
                times.stream().map(tick -> tick(tick.timeMicros(), 100)).toList();
        List<Tick> bouncing = IntStream.range(0, times.size())
                .mapToObj(i -> tick(times.get(i).timeMicros(), 100 + 0.01 * (i % 2)))
                .toList();
        List<Tick> trending = IntStream.range(0, times.size())
                .mapToObj(i -> tick(times.get(i).timeMicros(), 100 * Math.exp(1e-4 * i)))
                .toList();
        List<Tick> daily = IntStream.range(0, 20)
                .mapToObj(day -> tick(at("2024-01-02T16:00") + Micros.of(Duration.ofDays(day)), 100 + 0.1 * day))
                .toList();

        for (List<Tick> ticks : List.of(flat, bouncing, trending, daily)) {
            CalibrationRig rig = new CalibrationRig().send(ticks).finish();
            assertThat(rig.last(Calibration.class).status()).isEqualTo(UNUSABLE);
            assertThat(rig.all(Calibration.class)).allMatch(calibration -> calibration.sigma() == null);
            assertThat(rig.all(Variances.class))
                    .flatMap(Variances::lags)
                    .allMatch(lag -> Double.isFinite(lag.variance()));
        }
    }

    @Test
    void sigmaDoesNotJumpAsTheModelErrorChanges() {
        List<Tick> ticks = Feeds.simulator(NYSE, 120, 60)
                .realistic(true)
                .build()
                .sessions(25)
                .toList();
        EngineRun run = EngineRun.of(ticks);
        List<Calibration> fits = run.all(Calibration.class);

        assertThat(run.all(Forecast.class).stream()
                        .skip(5 * 391)
                        .mapToDouble(Forecast::modelError)
                        .max()
                        .orElseThrow())
                .isGreaterThan(0.004);
        // At an open, a session leaves the window.
        assertThat(IntStream.range(5 * 391, fits.size())
                        .filter(i -> i % 391 > 1)
                        .mapToDouble(i -> Math.abs(
                                Math.log(fits.get(i).sigma() / fits.get(i - 1).sigma())))
                        .max()
                        .orElseThrow())
                .isLessThan(0.04);
    }
}
