package io.kappa.pipeline;

import static io.kappa.pipeline.CalibrationRig.NYSE;
import static io.kappa.pipeline.Feeds.change;
import static io.kappa.pipeline.Feeds.indexAt;
import static io.kappa.pipeline.Feeds.movedBy;
import static io.kappa.pipeline.Feeds.scaledBy;
import static io.kappa.pipeline.Feeds.tick;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Named.named;

import io.kappa.calibration.CalibrationStatus;
import io.kappa.pipeline.feed.Tick;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each accident is applied to a clean feed, and must leave sigma and tau where they were. */
class FeedAccidentsTest {
    private static final String MORNING = "2024-01-04T10:30";
    private static final String NOON = "2024-01-04T12:00";
    private static final String OPEN = "2024-01-04T09:30";

    static Stream<Named<Consumer<List<Tick>>>> accidents() {
        return Stream.of(
                named("a bad print", ticks -> scale(ticks, NOON, 1, 1.12)),
                named("three bad prints in a row", ticks -> scale(ticks, NOON, 3, 0.9)),
                named("a bad first price", ticks -> change(ticks, 0, 1, scaledBy(1.015))),
                named("a bad print at the open, small enough for a gap", ticks -> scale(ticks, OPEN, 1, 1.006)),
                named("a bad print every hundred ticks", FeedAccidentsTest::spoilEveryHundredth),
                named("a tick years ahead", ticks -> change(ticks, 900, 901, movedBy(Duration.ofDays(3650)))),
                named("a tick years behind", ticks -> change(ticks, 900, 901, movedBy(Duration.ofDays(-3650)))),
                named("every tick twice", FeedAccidentsTest::repeatEach),
                named("swapped neighbours", FeedAccidentsTest::swapSome),
                named("an outage", ticks -> morning(ticks).clear()),
                named("a halt that reopens far away", FeedAccidentsTest::haltAndReopenLower),
                named("a frozen price", ticks -> freeze(morning(ticks))),
                named("a price frozen all day", ticks -> freeze(between(ticks, OPEN, "2024-01-05T09:30"))),
                named("an overnight split", ticks -> change(ticks, indexAt(ticks, OPEN), ticks.size(), scaledBy(0.5))));
    }

    @ParameterizedTest
    @MethodSource("accidents")
    void theFitStaysWithinTheCleanFitsIntervals(Consumer<List<Tick>> accident) {
        for (int spacingSeconds : new int[] {5, 60}) {
            List<Tick> ticks = Feeds.sessions(5, 120, spacingSeconds);
            Calibration clean = calibrate(ticks);

            accident.accept(ticks);
            Calibration damaged = calibrate(ticks);

            assertThat(damaged.status()).isEqualTo(CalibrationStatus.CORRELATED);
            assertThat(damaged.sigma()).isBetween(clean.sigmaLow(), clean.sigmaHigh());
            assertThat(damaged.tauSeconds()).isBetween(clean.tauLowSeconds(), clean.tauHighSeconds());
            // The intervals are wide, and losing a fifth of the data moves sigma by only some 4%.
            assertThat(damaged.sigma()).isCloseTo(clean.sigma(), withinPercentage(10));
            assertThat(damaged.overnightVariance()).isLessThan(1e-5);
        }
    }

    private static Calibration calibrate(List<Tick> ticks) {
        return CalibrationRig.wholeFeed(NYSE).send(ticks).finish().last(Calibration.class);
    }

    private static void scale(List<Tick> ticks, String time, int count, double factor) {
        change(ticks, indexAt(ticks, time), indexAt(ticks, time) + count, scaledBy(factor));
    }

    private static List<Tick> between(List<Tick> ticks, String from, String to) {
        return ticks.subList(indexAt(ticks, from), indexAt(ticks, to));
    }

    private static List<Tick> morning(List<Tick> ticks) {
        return between(ticks, MORNING, NOON);
    }

    private static void spoilEveryHundredth(List<Tick> ticks) {
        for (int i = 50; i < ticks.size(); i += 100) {
            change(ticks, i, i + 1, scaledBy(1.05));
        }
    }

    private static void repeatEach(List<Tick> ticks) {
        List<Tick> twice = ticks.stream().flatMap(tick -> Stream.of(tick, tick)).toList();
        ticks.clear();
        ticks.addAll(twice);
    }

    private static void swapSome(List<Tick> ticks) {
        for (int i = 20; i < ticks.size(); i += 50) {
            Collections.swap(ticks, i - 1, i);
        }
    }

    private static void haltAndReopenLower(List<Tick> ticks) {
        morning(ticks).clear();
        change(ticks, indexAt(ticks, NOON), ticks.size(), scaledBy(0.85));
    }

    private static void freeze(List<Tick> ticks) {
        double price = ticks.get(0).price();
        ticks.replaceAll(tick -> tick(tick.timeMicros(), price));
    }
}
