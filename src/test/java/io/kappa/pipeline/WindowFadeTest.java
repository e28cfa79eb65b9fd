package io.kappa.pipeline;

import static io.kappa.pipeline.CalibrationRig.NYSE;
import static io.kappa.pipeline.Feeds.scaledBy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.kappa.calendar.Micros;
import io.kappa.calibration.CalibrationStatus;
import io.kappa.calibration.LagVariance;
import io.kappa.pipeline.feed.Tick;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A window that fades, on one-minute prices. */
class WindowFadeTest {
    private static final int TICKS_PER_SESSION = 391;

    private static CalibrationSettings fading(int windowSessions) {
        return CalibrationRig.settings(windowSessions, Duration.ofMinutes(30)).withWindowFade(true);
    }

    private static Variances lastVariances(CalibrationSettings settings, List<Tick> ticks) {
        return new CalibrationRig(NYSE, settings).send(ticks).finish().last(Variances.class);
    }

    private static LagVariance oneMinute(Variances variances) {
        return variances.lags().get(0);
    }

    /** The weight that the manual states. */
    private static double weight(double ageSessions, int windowSessions) {
        double reach = 1.5 * windowSessions;
        return ageSessions <= windowSessions / 2.0 ? 1 : Math.max(0, (reach - ageSessions) / windowSessions);
    }

    private static double squaredReturn(List<Tick> ticks, int end) {
        return Math.pow(Math.log(ticks.get(end).price() / ticks.get(end - 1).price()), 2);
    }

    /** Ticks from the first minutes of each session, in which every session is more volatile than the one before. */
    private static List<Tick> growingMoves(int sessions, int minutesPerSession) {
        List<Tick> calm = Feeds.sessions(sessions, 0, 60);
        List<Tick> ticks = new ArrayList<>();
        double price = 100;
        for (int i = 1; i < calm.size(); i++) {
            price *= Math.pow(calm.get(i).price() / calm.get(i - 1).price(), 0.2 + 3.0 * i / calm.size());
            if (i % TICKS_PER_SESSION <= minutesPerSession) {
                ticks.add(Feeds.tick(calm.get(i).timeMicros(), price));
            }
        }
        return ticks;
    }

    /** The last case trades for an hour a day, and the one before it has panes of several sessions. */
    @ParameterizedTest
    @CsvSource({"1, 4, 390", "5, 12, 390", "64, 110, 390", "5, 12, 60"})
    void theVarianceAndItsCountAreThoseOfReturnsWeightedOneByOne(int window, int sessions, int minutesPerSession) {
        List<Tick> ticks = growingMoves(sessions, minutesPerSession);
        double squares = 0;
        double weights = 0;
        double squaredWeights = 0;
        double ageMinutes = 0.5;
        for (int i = ticks.size() - 1; i > 0; i--) {
            if (ticks.get(i).timeMicros() - ticks.get(i - 1).timeMicros() == Micros.PER_MINUTE) {
                double weight = weight(ageMinutes++ / minutesPerSession, window);
                squares += weight * squaredReturn(ticks, i);
                weights += weight;
                squaredWeights += weight * weight;
            }
        }

        LagVariance measured = oneMinute(lastVariances(fading(window), ticks));

        // All the returns in a pane share the weight of its middle, which is what the tolerances allow for.
        assertThat(measured.variance()).isCloseTo(squares / weights, withinPercentage(1));
        assertThat((double) measured.count()).isCloseTo(weights * weights / squaredWeights, withinPercentage(1));
    }

    @Test
    void nightsFadeWithTheSessionsThatTheyOpen() {
        List<Tick> ticks = Feeds.sessions(10, 0, 60);
        double squares = 0;
        double weights = 0;
        for (int session = 1; session < 10; session++) {
            int open = session * TICKS_PER_SESSION;
            Feeds.change(ticks, open, ticks.size(), scaledBy(1 + 0.0004 * session));
            squares += weight(10 - session, 5) * squaredReturn(ticks, open);
            weights += weight(10 - session, 5);
        }

        assertThat(lastVariances(fading(5), ticks).overnightVariance())
                .isCloseTo(squares / weights, withinPercentage(2));
    }

    @Test
    void anOutlierFadesAndIsThenForgottenWholly() {
        List<Tick> calm = Feeds.sessions(9, 0, 60);
        List<Tick> shocked = new ArrayList<>(calm);
        // Seven deviations, at the first close: too few for the move to be held or left out.
        int shock = TICKS_PER_SESSION - 1;
        Feeds.change(shocked, shock, shock + 1, scaledBy(1.0045));

        double[] excesses = IntStream.of(5, 6, 7, 8, 9)
                .map(sessions -> sessions * TICKS_PER_SESSION)
                .mapToDouble(end -> oneMinute(lastVariances(fading(5), shocked.subList(0, end)))
                                .variance()
                        - oneMinute(lastVariances(fading(5), calm.subList(0, end)))
                                .variance())
                .toArray();

        assertThat(excesses[3]).isPositive().isLessThan(excesses[2]).isLessThan(excesses[0] / 4);
        assertThat(lastVariances(fading(5), shocked)).isEqualTo(lastVariances(fading(5), calm));
    }

    @Test
    void aWindowOfOneSessionNeedsNoWarmUpEachMorning() {
        List<Calibration> fits = new CalibrationRig(NYSE, fading(1))
                .send(Feeds.sessions(5, 120, 60))
                .all(Calibration.class);

        assertThat(fits.subList(fits.size() / 5, fits.size()))
                .extracting(Calibration::status)
                .containsOnly(CalibrationStatus.CORRELATED);
    }

    @ParameterizedTest
    @ValueSource(ints = {CalibrationSettings.ALL_SESSIONS, CalibrationSettings.ALL_SESSIONS - 1})
    void nothingFadesFromAWindowThatHoldsEverything(int window) {
        List<Tick> ticks = Feeds.sessions(10, 120, 60);

        LagVariance plain = oneMinute(lastVariances(fading(window).withWindowFade(false), ticks));
        LagVariance measured = oneMinute(lastVariances(fading(window), ticks));

        assertThat(measured.count()).isEqualTo(plain.count());
        assertThat(measured.variance()).isCloseTo(plain.variance(), withinPercentage(1e-10));
    }

    @Test
    void pricesOnceADayAreUnusableAndTheirStateStaysSmall() {
        List<Tick> all = Feeds.sessions(60, 0, 60);
        List<Tick> daily = IntStream.range(0, 60)
                .mapToObj(session -> all.get(session * TICKS_PER_SESSION))
                .toList();

        CalibrationRig rig = new CalibrationRig(NYSE, fading(5)).send(daily).finish();

        assertThat(rig.last(Calibration.class).status()).isEqualTo(CalibrationStatus.UNUSABLE);
        assertThat(rig.save().partBytes()).isLessThan(6_000);
    }

    @Test
    void stateIsAtMostHalfAsLargeAgain() {
        List<Tick> ticks = Feeds.sessions(30, 120, 60);

        int plainBytes = new CalibrationRig(NYSE, fading(5).withWindowFade(false))
                .send(ticks)
                .save()
                .partBytes();

        assertThat(new CalibrationRig(NYSE, fading(5)).send(ticks).save().partBytes())
                .isBetween(plainBytes, plainBytes * 3 / 2);
    }

    @Test
    void aResetKeepsWhatWasLearnt() {
        List<Tick> ticks = Feeds.sessions(10, 120, 60);
        CalibrationRig rig = new CalibrationRig(NYSE, fading(5)).send(ticks).finish();
        Calibration before = rig.last(Calibration.class);

        rig.rewind(ticks.get(0).timeMicros())
                .send(Feeds.sessions(1, 120, 60).subList(0, 10))
                .finish();

        Calibration after = rig.last(Calibration.class);
        assertThat(after.time()).isBefore(before.time());
        assertThat(after.sigma()).isCloseTo(before.sigma(), withinPercentage(2));
    }

    @ParameterizedTest
    @CsvSource({"true, 3, 0.5", "false, 1, 1e-10"})
    void aRestoreThatSwitchesTheSettingSoonMeasuresAsIfItHadAlwaysBeenSo(
            boolean fades, int sessionsAfter, double tolerancePercent) {
        List<Tick> ticks = growingMoves(10 + sessionsAfter, 390);
        int switchAt = 10 * TICKS_PER_SESSION - 1;
        CalibrationSettings after = fading(5).withWindowFade(fades);
        CalibrationRig rig = new CalibrationRig(NYSE, after.withWindowFade(!fades)).send(ticks.subList(0, switchAt));

        rig.save().restore(after).send(ticks.subList(switchAt, ticks.size())).finish();

        assertThat(oneMinute(rig.last(Variances.class)).variance())
                .isCloseTo(oneMinute(lastVariances(after, ticks)).variance(), withinPercentage(tolerancePercent));
        assertThat(rig.save().restore(after).last(Calibration.class).status().isUsable())
                .isTrue();
    }
}
