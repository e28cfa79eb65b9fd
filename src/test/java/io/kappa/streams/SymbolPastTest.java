package io.kappa.streams;

import static org.assertj.core.api.Assertions.assertThat;

import io.kappa.pipeline.Clock;
import io.kappa.pipeline.Input;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.Reset;
import io.kappa.pipeline.Ticks;
import io.kappa.streams.TopicReader.Place;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class SymbolPastTest {
    private static final InstrumentAction SPLIT = split(4);
    private static final InstrumentAction CANCELLATION = split(1);

    @Test
    void theLastWordBeforeAnActionsTimeStands() {
        assertThat(past(SPLIT, tick(10), split(2), tick(200)).actions()).containsExactly(split(2));
        assertThat(past(SPLIT, tick(10), CANCELLATION, tick(200)).actions()).isEmpty();
    }

    @Test
    void anActionThatWasTakenCannotBeChanged() {
        assertThat(past(SPLIT, tick(10), new Clock(100), CANCELLATION, tick(200))
                        .actions())
                .containsExactly(SPLIT);
    }

    @Test
    void aWrongTickDoesNotMakeACancellationLate() {
        assertThat(past(SPLIT, tick(9000), CANCELLATION, tick(10), tick(200)).actions())
                .isEmpty();
    }

    @Test
    void aResetTakesBackOnlyTheTicksThatCameBeforeIt() {
        SymbolPast past = past(tick(10), tick(9000), new Reset(20));

        assertThat(past.reachedMicrosWith(null)).containsExactly(20L);
        assertThat(past.latestKeptMicros(place(1))).isEqualTo(20);
        assertThat(past.latestKeptMicros(place(3))).isEqualTo(Long.MAX_VALUE);
        assertThat(past.latestKeptMicros(new Place(1, 77, Instant.ofEpochSecond(1))))
                .isEqualTo(20);
        assertThat(past.includes(place(2))).isTrue();
        assertThat(past.includes(place(3))).isFalse();
    }

    private static SymbolPast past(Input... inputs) {
        SymbolPast past = new SymbolPast();
        for (int offset = 0; offset < inputs.length; offset++) {
            past.add(place(offset), inputs[offset]);
        }
        return past;
    }

    private static Place place(int offset) {
        return new Place(0, offset, Instant.ofEpochSecond(offset));
    }

    private static InstrumentAction split(double newUnitsPerOld) {
        return new InstrumentAction(InstrumentAction.Type.SPLIT, 100, newUnitsPerOld);
    }

    private static Ticks tick(long timeMicros) {
        return Ticks.wrap(new long[] {timeMicros}, new double[] {100});
    }
}
