package io.kappa.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.kappa.calendar.Micros;
import io.kappa.config.Settings;
import io.kappa.pipeline.feed.DirectFeed;
import io.kappa.pipeline.feed.Playback;
import io.kappa.pipeline.feed.Tick;
import io.kappa.testing.Scenario;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlaybackTest {
    /** A reader sorts such a tick last, where nothing follows it but the playback's own clock. */
    @ParameterizedTest
    @ValueSource(ints = {1, 31, 3_650})
    void aLoneTickWithAWrongDateExpiresNothing(int daysAhead) {
        List<Publication> outputs = new ArrayList<>();
        Playback playback = new Playback(new DirectFeed(Settings.of()::instrument, outputs::add), symbol -> 500);
        List<Tick> day = Scenario.ticks("A", Duration.ofMinutes(1), 1);
        Tick last = day.get(day.size() - 1);

        playback.contracts(Scenario.contracts("A"));
        day.forEach(tick -> playback.tick("A", tick.timeMicros(), tick.price()));
        playback.tick("A", last.timeMicros() + Micros.of(Duration.ofDays(daysAhead)), last.price());
        playback.end(Settings.of()::instrument);

        assertThat(outputs)
                .filteredOn(OptionPrice.class::isInstance)
                .extracting("state")
                .containsOnly(ContractState.LIVE);
        assertThat(outputs)
                .filteredOn(Reject.class::isInstance)
                .extracting("reason")
                .containsExactly("FUTURE_TIME");
    }

    @Test
    void aFeedWithAClockAfterEveryTickGetsOverAMissingDay() {
        List<Publication> outputs = new ArrayList<>();
        Playback playback = new Playback(new DirectFeed(Settings.of()::instrument, outputs::add), symbol -> 1);
        List<Tick> ticks = new ArrayList<>(Scenario.ticks("A", Duration.ofMinutes(1), 3));
        ticks.subList(391, 2 * 391).clear();

        for (Tick tick : ticks) {
            playback.tick("A", tick.timeMicros(), tick.price());
            playback.pause();
        }

        // The tick that leapt is lost, because its own clock came before any other could bear it out.
        assertThat(outputs).filteredOn(Reject.class::isInstance).hasSize(1);
        assertThat(outputs)
                .filteredOn(Calibration.class::isInstance)
                .last()
                .extracting("ticksAccepted")
                .isEqualTo(2 * 391L - 1);
    }
}
