package io.kappa.pipeline;

import static io.kappa.pipeline.CalibrationRig.NYSE;
import static io.kappa.pipeline.Feeds.tick;
import static org.assertj.core.api.Assertions.assertThat;

import io.kappa.calendar.Calendars;
import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.pipeline.feed.Tick;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The first three stages give the same results however their input is cut, and wherever they are restored. */
class CalibrationStateTest {
    private static final CalibrationSettings SETTINGS = CalibrationRig.settings(2, Duration.ofMinutes(5));

    /** Ticks and clocks with every kind of accident, often several at once. */
    private static List<Input> messyFeed(TradingCalendar calendar, int seed) {
        Random random = new Random(seed);
        List<Input> inputs = new ArrayList<>();
        double scale = 1;
        int skipped = 0;
        for (Tick tick : Feeds.simulator(calendar, 120, 20)
                .seed(seed)
                .poisson(true)
                .build()
                .sessions(4)
                .toList()) {
            long time = tick.timeMicros();
            double price = tick.price() * scale;
            switch (skipped-- > 0 ? -1 : random.nextInt(150)) {
                case -1 -> {}
                case 0, 1 -> inputs.add(Ticks.of(time, price * (0.5 + random.nextDouble())));
                case 2 -> inputs.add(Ticks.of(time + Micros.of(Duration.ofHours(random.nextInt(20_000))), price));
                case 3 -> inputs.add(Ticks.of(time - random.nextInt(30_000_000), price));
                case 4 -> inputs.add(Ticks.of(time - Micros.of(Duration.ofHours(9)), price));
                case 5 -> inputs.add(Ticks.of(time, -1));
                case 6, 7, 8 -> inputs.add(new Clock(time + random.nextInt(10_000_000)));
                case 9 -> scale *= 0.98 + 0.04 * random.nextDouble();
                case 10 -> skipped = random.nextInt(30);
                default -> inputs.add(Ticks.of(time, price));
            }
        }
        return inputs;
    }

    private static CalibrationRig tickByTick(TradingCalendar calendar, List<Input> inputs) {
        return tickByTick(calendar, inputs, SETTINGS);
    }

    private static CalibrationRig tickByTick(
            TradingCalendar calendar, List<Input> inputs, CalibrationSettings settings) {
        CalibrationRig rig = new CalibrationRig(calendar, settings);
        inputs.forEach(rig::send);
        return rig.finish();
    }

    @ParameterizedTest
    @CsvSource({"nyse, 1, false", "nyse, 2, false", "sse, 3, false", "24x7, 4, false", "nyse, 1, true", "sse, 3, true"})
    void cuttingTheFeedOrRestoringAnywhereChangesNoBit(String venue, int seed, boolean fades) {
        TradingCalendar calendar = Calendars.named(venue);
        // The four sessions outlast a fading window of one.
        CalibrationSettings settings = fades ? SETTINGS.withWindowSessions(1).withWindowFade(true) : SETTINGS;
        List<Input> inputs = messyFeed(calendar, seed);
        List<Object> expected = tickByTick(calendar, inputs, settings).log();

        CalibrationRig restored = new CalibrationRig(calendar, settings);
        inputs.forEach(input -> restored.send(input).save().restore(settings));
        assertThat(restored.finish().log()).isEqualTo(expected);

        Random random = new Random(seed);
        CalibrationRig batched = new CalibrationRig(calendar, settings);
        List<Tick> batch = new ArrayList<>();
        for (Input input : inputs) {
            if (input instanceof Clock || random.nextInt(100) == 0) {
                batched.send(batch).save();
                batch.clear();
            }
            if (input instanceof Ticks ticks) {
                batch.add(tick(ticks.timeMicros(0), ticks.price(0)));
            } else {
                batched.send(input).save().restore(settings);
            }
        }
        assertThat(batched.send(batch).finish().log()).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({"nyse, 5", "nyse, 6", "sse, 7", "cme, 8"})
    void whatComesOutIsInTimeOrderAndEveryTickIsAccountedFor(String venue, int seed) {
        TradingCalendar calendar = Calendars.named(venue);
        List<Input> inputs = messyFeed(calendar, seed);

        CalibrationRig rig = tickByTick(calendar, inputs);

        List<Long> times = new ArrayList<>();
        for (Object event : rig.log()) {
            if (event instanceof Tick tick) {
                times.add(tick.timeMicros());
            } else if (event instanceof Clock clock) {
                times.add(clock.timeMicros());
            } else if (event instanceof Calibration calibration) {
                times.add(Micros.of(calibration.time()));
            }
        }
        assertThat(times).isSorted();
        long sent = inputs.stream().filter(Ticks.class::isInstance).count();
        long outsideHours = rig.clean().dropped(DropReason.OUTSIDE_HOURS);
        assertThat(rig.clean().accepted() + outsideHours + rig.all(Reject.class).size())
                .isEqualTo(sent);
        assertThat(rig.clean().accepted()).isGreaterThan(sent * 9 / 10);
    }

    @Test
    void anInstrumentIsUnmovedByOthersFedBetweenItsTicksOrBeforeThem() {
        List<Input> own = messyFeed(NYSE, 1);
        List<Input> others = messyFeed(NYSE, 2);
        List<Object> alone = tickByTick(NYSE, own).log();

        CalibrationRig interleaved = new CalibrationRig(NYSE, SETTINGS);
        CalibrationRig neighbour = new CalibrationRig(NYSE, SETTINGS);
        for (int i = 0; i < own.size(); i++) {
            neighbour.send(others.get(i % others.size()));
            interleaved.send(own.get(i));
        }

        assertThat(interleaved.finish().log()).isEqualTo(alone);
        assertThat(tickByTick(NYSE, own).log()).isEqualTo(alone);
    }

    @Test
    void aRestoreUnderOtherSettingsFollowsThem() {
        List<Tick> ticks = Feeds.sessions(8, 120, 60);
        CalibrationSettings other =
                new CalibrationSettings(3, Duration.ofMinutes(7), Duration.ofMinutes(2), Duration.ZERO, 20);
        CalibrationRig rig = new CalibrationRig().send(ticks.subList(0, 3000)).save();

        rig.restore(other).send(ticks.subList(3000, ticks.size())).finish();

        Variances expected =
                new CalibrationRig(NYSE, other).send(ticks).finish().last(Variances.class);
        assertThat(rig.last(Variances.class))
                .usingRecursiveComparison()
                .withEqualsForType((left, right) -> Math.abs(left - right) <= 1e-12 * right, Double.class)
                .isEqualTo(expected);
    }

    /** A changelog keeps each deletion for a day, and every restore has to read it. */
    @Test
    void panesThatComeAndGoBetweenTwoSavesLeaveNoDeletions() {
        List<Tick> ticks = Feeds.sessions(8, 120, 300);
        CalibrationRig rig = new CalibrationRig().send(ticks.subList(0, 100)).save();

        rig.send(ticks.subList(100, ticks.size())).save();

        assertThat(rig.needlessDeletions()).isZero();
    }

    @Test
    void stateStaysSmallHoweverLongTheWindow() {
        CalibrationRig rig = CalibrationRig.wholeFeed(NYSE);

        for (int quarter = 1; quarter <= 4; quarter++) {
            List<Tick> ticks = Feeds.sessions(60 * quarter, 120, 300);
            rig.send(ticks.subList(ticks.size() - ticks.size() / quarter, ticks.size()));

            int framingBytes = 1 + 3 * 4;
            assertThat(rig.save().headBytes() - framingBytes).isLessThanOrEqualTo(160);
            assertThat(rig.partBytes()).isBetween(10_000, 16_000);
        }
    }
}
