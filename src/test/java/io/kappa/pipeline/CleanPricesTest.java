package io.kappa.pipeline;

import static io.kappa.pipeline.Feeds.at;
import static io.kappa.pipeline.Feeds.change;
import static io.kappa.pipeline.Feeds.indexAt;
import static io.kappa.pipeline.Feeds.scaledBy;
import static io.kappa.pipeline.Feeds.tick;
import static org.assertj.core.api.Assertions.assertThat;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.feed.Tick;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the clean stage makes of doubtful prices. */
class CleanPricesTest {
    private final CalibrationRig rig = new CalibrationRig();
    private final List<Tick> feed = Feeds.sessions(2, 120, 60);

    private static List<Tick> secondBySecond(double... prices) {
        List<Tick> ticks = new ArrayList<>();
        for (double price : prices) {
            ticks.add(tick(at("2024-01-02T10:00") + ticks.size() * Micros.PER_SECOND, price));
        }
        return ticks;
    }

    @Test
    void afterTheFirstEveryOrdinaryTickPassesAtOnce() {
        List<Tick> ticks = Feeds.simulator(CalibrationRig.NYSE, 0, 60)
                .overnight(0.003)
                .build()
                .sessions(5)
                .toList();

        rig.send(ticks.subList(0, 1));
        for (int i = 1; i < ticks.size(); i++) {
            assertThat(rig.send(ticks.subList(i, i + 1)).clean().accepted()).isEqualTo(i + 1);
        }
    }

    @Test
    void aLoneBadPrintIsRejectedWithItsOwnTimeAndPrice() {
        List<Tick> ticks = secondBySecond(49.47, 49.48, 55.50, 49.08);

        rig.send(ticks).finish();

        assertThat(rig.all(Tick.class)).extracting(Tick::price).containsExactly(49.47, 49.48, 49.08);
        assertThat(rig.all(Reject.class)).singleElement().satisfies(reject -> {
            assertThat(reject.reason()).isEqualTo("BAD_PRINT");
            assertThat(reject.price()).isEqualTo(55.50);
            assertThat(reject.time()).isEqualTo(Micros.toInstant(ticks.get(2).timeMicros()));
        });
        assertThat(rig.last(Calibration.class).ticksDropped()).isEqualTo(Map.of("BAD_PRINT", 1L));
        assertThat(rig.last(Calibration.class).ticksRejected()).isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource({"0, 1, 1.1", "1, 1, 0.9", "200, 1, 1.01", "200, 2, 100", "200, 3, 0.95", "391, 1, 1.03", "391, 3, 0.5"})
    void badPrintsAreDroppedWhereverTheyFallAndNothingElseIs(int from, int count, double factor) {
        List<Tick> good = new ArrayList<>(feed);
        good.subList(from, from + count).clear();
        change(feed, from, from + count, scaledBy(factor));

        rig.send(feed);

        assertThat(rig.all(Tick.class)).isEqualTo(good);
        assertThat(rig.clean().dropped(DropReason.BAD_PRINT)).isEqualTo(count);
    }

    @Test
    void aBurstOfBadPrintsAtOneTimeDoesNotConfirmItself() {
        List<Tick> good = List.copyOf(feed);
        for (int i = 0; i < 10; i++) {
            feed.add(200, tick(good.get(199).timeMicros() + 1, 120));
        }

        assertThat(rig.send(feed).all(Tick.class)).isEqualTo(good);
    }

    @Test
    void aJumpIsHeldForThreeMoreTicksAndThenAcceptedInFull() {
        change(feed, 200, feed.size(), scaledBy(1.05));

        assertThat(rig.send(feed.subList(0, 203)).all(Tick.class)).hasSize(200);
        assertThat(rig.send(feed.subList(203, 204)).all(Tick.class)).isEqualTo(feed.subList(0, 204));
        assertThat(rig.all(Reject.class)).isEmpty();
    }

    @Test
    void aBadPrintAmongTheTicksThatConfirmAJumpIsStillCaught() {
        change(feed, 200, feed.size(), scaledBy(1.05));
        change(feed, 201, 202, scaledBy(10));

        rig.send(feed);

        feed.remove(201);
        assertThat(rig.all(Tick.class)).isEqualTo(feed);
    }

    @Test
    void aClockRejectsAHeldJumpWithoutDelayingItsConfirmation() {
        change(feed, 200, feed.size(), scaledBy(1.05));

        rig.send(feed.subList(0, 201)).send(new Clock(feed.get(200).timeMicros()));
        assertThat(rig.clean().dropped(DropReason.BAD_PRINT)).isEqualTo(1);

        rig.send(feed.subList(201, 204));
        assertThat(rig.all(Tick.class)).hasSize(203).endsWith(feed.get(201), feed.get(202), feed.get(203));
    }

    @Test
    void aBadPrintAtTheCloseIsNotConfirmedByTheNextMorningsGap() {
        int close = indexAt(feed, "2024-01-02T16:00");
        change(feed, close, close + 1, scaledBy(1.1));
        change(feed, close + 1, feed.size(), scaledBy(1.06));

        rig.send(feed);

        feed.remove(close);
        assertThat(rig.all(Tick.class)).isEqualTo(feed);
    }

    @Test
    void aClockLetsALoneFirstTickThrough() {
        assertThat(rig.send(feed.subList(0, 1)).finish().all(Tick.class)).containsExactly(feed.get(0));
    }

    @Test
    void oneStepOfACoarsePriceIsNoJumpAfterALongFlatSpell() {
        double[] prices = new double[3000];
        for (int i = 0; i < prices.length; i++) {
            prices[i] = (i < 100 ? i % 2 == 0 : i == 2900) ? 1.51 : 1.50;
        }

        assertThat(rig.send(secondBySecond(prices)).all(Tick.class)).hasSize(prices.length);
    }

    @Test
    void aBounceThatKeepsComingIsLearnt() {
        double[] prices = new double[1000];
        for (int i = 0; i < prices.length; i++) {
            prices[i] = 100 + 1e-4 * i + (i > 100 && i % 2 == 0 ? 0.02 : 0);
        }

        assertThat(rig.send(secondBySecond(prices)).all(Tick.class)).hasSizeGreaterThan(950);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, -3.1, Double.NaN, Double.POSITIVE_INFINITY, 1e200, Double.MIN_VALUE})
    void aPriceThatCannotBeOneIsRejected(double price) {
        rig.send(secondBySecond(100, 100.01, price, 100.02));

        assertThat(rig.all(Tick.class)).extracting(Tick::price).containsExactly(100.0, 100.01, 100.02);
        assertThat(rig.all(Reject.class)).extracting(Reject::reason).containsExactly("INVALID_PRICE");
    }
}
