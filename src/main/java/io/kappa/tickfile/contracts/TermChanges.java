package io.kappa.tickfile.contracts;

import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.fields.Checks;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The splits and special dividends of one underlying. They cut its time into periods, within each of which an option
 * has one strike and one symbol. Period 0 lies before the first action, and period n begins with the nth.
 */
final class TermChanges {
    /** In place of the period in which an option got a root with a digit: it has the plain root. */
    static final int NEVER_ADJUSTED = 0;

    private static final long DAY_MICROS = Micros.of(Duration.ofDays(1));

    /** As in the engine, a split comes before a dividend of the same time. */
    private static final Comparator<InstrumentAction> ORDER = Comparator.comparingLong(InstrumentAction::atMicros)
            .thenComparing(action -> action.type() != InstrumentAction.Type.SPLIT);

    private final List<InstrumentAction> actions;
    private final TradingCalendar calendar;

    /** Takes actions of any type, in the order in which they are declared: a later one replaces or cancels. */
    TermChanges(Stream<InstrumentAction> declared, TradingCalendar calendar) {
        Map<InstrumentAction, InstrumentAction> standing = new TreeMap<>(ORDER);
        declared.filter(InstrumentAction::changesTerms).forEachOrdered(action -> standing.put(action, action));
        actions = standing.values().stream()
                .filter(action -> !action.isCancellation())
                .toList();
        this.calendar = calendar;
    }

    boolean isEmpty() {
        return actions.isEmpty();
    }

    int lastPeriod() {
        return actions.size();
    }

    int periodAt(long timeMicros) {
        int period = actions.size();
        while (period > 0 && opening(period).atMicros() > timeMicros) {
            period--;
        }
        return period;
    }

    /** The action with which a period begins. */
    InstrumentAction opening(int period) {
        return actions.get(period - 1);
    }

    Instant start(int period) {
        return Micros.toInstant(opening(period).atMicros());
    }

    LocalDate startDate(int period) {
        return LocalDate.ofInstant(start(period), calendar.zone());
    }

    /** Whether this time lies before the open of a day on which terms change, when a symbol may mean either option. */
    boolean isBetweenTerms(long timeMicros) {
        int next = periodAt(timeMicros) + 1;
        if (next > lastPeriod()) {
            return false;
        }
        long atMicros = opening(next).atMicros();
        return atMicros - timeMicros < DAY_MICROS
                && calendar.tradingSecondsBetween(timeMicros - 1, atMicros) == 0
                && calendar.sessionAtOrAfter(atMicros).openMicros() == atMicros
                && LocalDate.ofInstant(Micros.toInstant(timeMicros), calendar.zone())
                        .equals(startDate(next));
    }

    /** Whether the period begins with a split that gives the root a digit, and leaves the symbol's strike alone. */
    boolean adjustsRoot(int period) {
        return opening(period).type() == InstrumentAction.Type.SPLIT
                && !opening(period).splitsIntoWholeOptions();
    }

    /** All such periods, in order. */
    List<Integer> rootAdjustments() {
        return IntStream.rangeClosed(1, lastPeriod())
                .filter(this::adjustsRoot)
                .boxed()
                .toList();
    }

    /**
     * How many of this period's units an option's listed strike and premium are for. After a 3:2 split that is 1.5.
     *
     * @param adjustedIn the period in which the option's root got its digit, or {@link #NEVER_ADJUSTED}
     */
    double unitsPerListedUnit(int adjustedIn, int period) {
        double units = 1;
        for (int each = adjustedIn; adjustedIn != NEVER_ADJUSTED && each <= period; each++) {
            units *= adjustsRoot(each) ? opening(each).value() : 1;
        }
        return units;
    }

    /**
     * The period in which an option had this strike, if the actions since give it the later strike in some period up to
     * {@code byPeriod}. Of several answers it is the latest.
     */
    OptionalInt periodOfStrike(double strike, double laterStrike, int byPeriod) {
        for (int last = byPeriod; last > 0; last--) {
            for (int first = last - 1; first >= 0; first--) {
                double restated = strike;
                for (int period = first + 1; period <= last; period++) {
                    restated = opening(period).restateStrike(restated);
                }
                if (Checks.areRoundedAlike(restated, laterStrike)) {
                    return OptionalInt.of(first);
                }
            }
        }
        return OptionalInt.empty();
    }
}
