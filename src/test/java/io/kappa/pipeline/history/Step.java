package io.kappa.pipeline.history;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.RandomDistribution;
import net.jqwik.api.Tuple;

/**
 * One thing that happens in a history. The {@link Script} turns it into inputs that suit the steps before it, so any part of
 * a history is a history too, and a failure shrinks well.
 *
 * @param who chooses a contract, or an earlier record
 * @param what chooses a size or a value
 * @param when chooses a time
 */
record Step(Kind kind, int who, int what, int when) {
    enum Kind {
        TICKS(10),
        HALF_HOUR_OF_TICKS(1),
        NEXT_SESSION(3),
        TICK_OUTSIDE_HOURS(2),
        LATE_TICK(1),
        CLOCK(2),
        CONTRACT(8),
        WITHDRAWAL(1),
        QUOTES(5),
        LATE_QUOTE(2),
        SPLIT(4),
        DIVIDEND(2),
        EVENT(2),
        WRONG_CLOCK_AND_RESET(1),
        FILL(5),
        REPEAT(5),
        RESTORE(3),

        // These are mistakes, or leave it open what the right result is.
        UNDECLARED_MOVE(2),
        ANY_ACTION(3),
        ANY_CONTRACT(3),
        EXTREME_CONTRACT(1),
        ANY_QUOTE(1),
        ANY_FILL(2),
        EXTREME_TICKS(1),
        RESET(1),
        SILENCE(1);

        private final int weight;

        Kind(int weight) {
            this.weight = weight;
        }
    }

    /** Histories in which every action is declared in time, and every record is right. They start with a spot. */
    static Arbitrary<List<Step>> orderly() {
        return histories(EnumSet.range(Kind.TICKS, Kind.RESTORE))
                .map(steps -> Stream.concat(Stream.of(new Step(Kind.TICKS, 4, 0, 1)), steps.stream())
                        .toList());
    }

    static Arbitrary<List<Step>> wild() {
        return histories(EnumSet.allOf(Kind.class));
    }

    private static Arbitrary<List<Step>> histories(Set<Kind> kinds) {
        Arbitrary<Integer> choice = Arbitraries.integers()
                .between(0, 59)
                .withDistribution(RandomDistribution.uniform())
                .withoutEdgeCases();
        Arbitrary<Kind> kind = Arbitraries.frequency(
                kinds.stream().map(each -> Tuple.of(each.weight, each)).toList());
        return Combinators.combine(kind, choice, choice, choice)
                .as(Step::new)
                .list()
                .ofMaxSize(50)
                .withSizeDistribution(RandomDistribution.uniform());
    }
}
