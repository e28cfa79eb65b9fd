package io.kappa.pipeline;

import static io.kappa.pipeline.Feeds.at;
import static io.kappa.pipeline.Feeds.change;
import static io.kappa.pipeline.Feeds.indexAt;
import static io.kappa.pipeline.Feeds.movedBy;
import static io.kappa.pipeline.Feeds.tick;
import static org.assertj.core.api.Assertions.assertThat;

import io.kappa.calendar.Micros;
import io.kappa.calibration.CalibrationStatus;
import io.kappa.pipeline.feed.Tick;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the clean stage makes of doubtful times and of clocks, and when it calls for a calibration. */
class CleanTimesTest {
    private final CalibrationRig rig = new CalibrationRig();

    /** From 09:30 to just before 10:30, five seconds apart. */
    private final List<Tick> feed = Feeds.sessions(1, 120, 5).subList(0, 720);

    @ParameterizedTest
    @CsvSource({
        "300, 1, PT3M",
        "300, 1, PT3H",
        "300, 1, PT12H",
        "300, 1, P1D",
        "300, 2, P1D",
        "300, 1, P3650D",
        "300, 7, P3650D",
        "0, 1, P3650D",
        "0, 1, PT1H",
        "1, 1, P3650D"
    })
    void ticksDatedAheadDoNotMakeTheFollowingOnesLate(int from, int count, Duration leap) {
        List<Tick> good = new ArrayList<>(feed);
        good.subList(from, from + count).clear();
        change(feed, from, from + count, movedBy(leap));

        rig.send(feed);

        assertThat(rig.all(Tick.class)).isEqualTo(good);
        assertThat(rig.all(Reject.class))
                .hasSize(count)
                .allMatch(reject -> reject.reason().equals("FUTURE_TIME"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"PT20M", "P1D", "P3647D"})
    void aFeedThatReallyResumesLaterLosesNothing(Duration leap) {
        change(feed, 300, feed.size(), movedBy(leap));

        assertThat(rig.send(feed).all(Tick.class)).isEqualTo(feed);
    }

    @Test
    void aFileThatEndsOnAFarTickStillGetsItsLastCalibration() {
        change(feed, 719, 720, movedBy(Duration.ofDays(3647)));

        Calibration last = rig.send(feed).finish().last(Calibration.class);

        assertThat(Micros.of(last.time())).isEqualTo(at("2024-01-02T10:30"));
        assertThat(last.ticksAccepted()).isEqualTo(719);
        assertThat(last.ticksDropped()).isEqualTo(Map.of("FUTURE_TIME", 1L));
        assertThat(rig.last(Clock.class).timeMicros()).isEqualTo(at("2024-01-02T10:30"));
    }

    @Test
    void aSlightlyLateTickCountsButDoesNotOverwriteANewerPrice() {
        Tick newest = feed.get(719);

        rig.send(feed).send(List.of(tick(newest.timeMicros() - Micros.PER_SECOND, newest.price() + 0.01)));

        assertThat(rig.finish().last(Calibration.class).spot()).isEqualTo(newest.price());
        assertThat(rig.last(Calibration.class).ticksAccepted()).isEqualTo(721);
        assertThat(rig.all(Reject.class)).isEmpty();
    }

    @Test
    void aTickTooLateToUseIsRejected() {
        rig.send(feed).send(feed.subList(717, 718));

        assertThat(rig.all(Reject.class)).extracting(Reject::reason).containsExactly("LATE");
    }

    @Test
    void aTickJustBehindAClockTakesTheClocksTime() {
        long clock = at("2024-01-02T10:30");
        double price = feed.get(719).price();

        rig.send(feed).send(new Clock(clock)).send(List.of(tick(clock - 1, price)));

        assertThat(rig.last(Tick.class)).isEqualTo(tick(clock, price));
        assertThat(rig.finish().all(Calibration.class))
                .extracting(Calibration::time)
                .doesNotHaveDuplicates();
    }

    @ParameterizedTest
    @ValueSource(longs = {Long.MIN_VALUE, Long.MAX_VALUE, 1_700_000_000_000_000_000L})
    void aTimeOutOfRangeIsRejected(long timeMicros) {
        rig.send(List.of(tick(timeMicros, 100))).send(new Clock(timeMicros)).send(feed);

        assertThat(rig.all(Reject.class)).extracting(Reject::reason).containsExactly("INVALID_TIME", "INVALID_TIME");
        assertThat(rig.all(Tick.class)).isEqualTo(feed);
    }

    @Test
    void aClockYearsAheadIsRefusedAndOneMonthsAheadIsNot() {
        Clock far = new Clock(at("2034-01-02T10:00"));
        Clock expiry = new Clock(at("2024-06-21T16:00"));

        rig.send(far).send(feed.subList(0, 300)).send(far).send(feed.subList(300, 720));
        rig.send(expiry);

        assertThat(rig.all(Tick.class)).isEqualTo(feed);
        assertThat(rig.all(Clock.class)).containsExactly(expiry);
        assertThat(rig.all(Reject.class)).extracting(Reject::reason).containsExactly("FUTURE_TIME");
    }

    @Test
    void aClockConfirmsAHeldTickThatItHasReached() {
        change(feed, 719, 720, movedBy(Duration.ofHours(2)));

        assertThat(rig.send(feed).send(new Clock(at("2024-01-02T10:31"))).all(Tick.class))
                .hasSize(719);
        assertThat(rig.finish().all(Tick.class)).isEqualTo(feed);
    }

    @Test
    void aCalibrationCoversTheTicksUpToItsBoundaryAndSilenceBringsNoMore() {
        feed.subList(indexAt(feed, "2024-01-02T09:32:05"), indexAt(feed, "2024-01-02T10:29:30"))
                .clear();

        rig.send(feed).finish().send(new Clock(at("2024-01-02T11:00")));

        assertThat(rig.all(Calibration.class))
                .extracting(calibration -> Micros.of(calibration.time()))
                .containsExactly(
                        at("2024-01-02T09:30"), at("2024-01-02T09:31"), at("2024-01-02T09:32"), at("2024-01-02T10:30"));
        assertThat(rig.all(Calibration.class))
                .extracting(Calibration::ticksAccepted)
                .containsExactly(1L, 13L, 25L, 31L);
    }

    @Test
    void aTickAfterTheCloseIsCountedAndBringsOutTheDaysLastCalibration() {
        long late = at("2024-01-02T16:00:07");

        rig.send(Feeds.sessions(1, 120, 60)).send(List.of(tick(late, 100)));

        assertThat(Micros.of(rig.last(Calibration.class).time())).isEqualTo(at("2024-01-02T16:00"));
        assertThat(rig.all(Clock.class)).containsExactly(new Clock(late - 1));
        assertThat(rig.clean().dropped(DropReason.OUTSIDE_HOURS)).isEqualTo(1);
        assertThat(rig.all(Reject.class)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"2024-01-02T01:00, 0", "2024-01-02T15:51, 10"})
    void aFeedMostlyOutsideItsCalendarReportsItsCountsNowAndThen(String start, long inHours) {
        rig.send(LongStream.range(0, 300)
                .mapToObj(minute -> tick(at(start) + minute * Micros.PER_MINUTE, 100))
                .toList());
        assertThat(rig.all(Calibration.class)).hasSizeBetween(15, 35);

        Calibration last = rig.finish().last(Calibration.class);
        assertThat(last.status()).isEqualTo(CalibrationStatus.WARMING_UP);
        assertThat(last.ticksDropped()).isEqualTo(Map.of("OUTSIDE_HOURS", 300 - inHours));
        assertThat(last.ticksRejected()).isZero();
    }
}
