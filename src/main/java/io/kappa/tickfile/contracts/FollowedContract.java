package io.kappa.tickfile.contracts;

import io.kappa.model.OptionType;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.fields.Checks;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.stream.Stream;

/** One of kappa's contracts, followed from period to period, with the terms that the engine gives it in each. */
final class FollowedContract {
    /** Listed strikes are rounded to the cent, at each action anew. The excess covers a double's own rounding. */
    private static final double ROUNDING = 0.005 + 1e-9;

    /** The units that a listed share option covers until a split adjusts it. */
    static final double STANDARD_MULTIPLIER = 100;

    private final TermChanges changes;
    private final List<Double> formerStrikes = new ArrayList<>();

    final OptionType type;
    final int firstPeriod;

    /** As the quotes give it, if they have named the contract by its id. */
    Instant expiry;

    /** Empty until it is settled, for a contract that only quotes name. */
    String id;

    /**
     * The period in which its root got a digit. A row under a desk's own id may not show that, and then has several,
     * the likeliest first, until a quote fits one.
     */
    List<Integer> adjustedIn;

    private double strike;
    private double strikeTolerance;

    /** {@code strike} is for one unit as it trades in {@code period}. */
    FollowedContract(
            TermChanges changes,
            int period,
            String id,
            OptionType type,
            double strike,
            Instant expiry,
            List<Integer> adjustedIn) {
        this.changes = changes;
        this.firstPeriod = period;
        this.id = id;
        this.type = type;
        this.strike = strike;
        this.expiry = expiry;
        this.adjustedIn = adjustedIn;
        strikeTolerance = period == 0 ? 0 : ROUNDING;
    }

    /** When a row's option may have been adjusted, where no symbol says so. Its multiplier mostly tells. */
    static List<Integer> possibleAdjustments(Contract row, int period, TermChanges changes) {
        List<Integer> all = Stream.concat(
                        Stream.of(TermChanges.NEVER_ADJUSTED),
                        changes.rootAdjustments().stream().filter(each -> each <= period))
                .toList();
        List<Integer> fitting = all.stream()
                .filter(each -> Checks.areNearlyEqual(
                        row.multiplier(), STANDARD_MULTIPLIER * changes.unitsPerListedUnit(each, period)))
                .toList();
        return fitting.isEmpty() ? all : fitting;
    }

    /** Takes the action with which this period begins. */
    void enter(int period) {
        InstrumentAction action = changes.opening(period);
        if (changes.adjustsRoot(period)) {
            adjustedIn = adjustedIn.stream()
                    .map(each -> each == TermChanges.NEVER_ADJUSTED ? period : each)
                    .toList();
        }
        formerStrikes.add(strike);
        strike = action.restateStrike(strike);
        strikeTolerance /= action.type() == InstrumentAction.Type.SPLIT ? action.value() : 1;
        strikeTolerance += ROUNDING / Math.min(1, changes.unitsPerListedUnit(adjustedIn.get(0), period));
    }

    boolean wasRestated() {
        return !formerStrikes.isEmpty();
    }

    /** Whether the engine takes this row for the same option, in today's terms or in earlier ones. */
    boolean isAmendedBy(Contract row) {
        return row.type() == type
                && row.expiry().equals(expiry)
                && (row.strike() == strike
                        || (wasRestated()
                                && Stream.concat(formerStrikes.stream(), Stream.of(strike))
                                        .anyMatch(each -> Checks.areRoundedAlike(each, row.strike()))));
    }

    boolean isSameOptionAs(FollowedContract other) {
        return type == other.type
                && expiry.equals(other.expiry)
                && Math.abs(strike - other.strike) <= strikeTolerance + other.strikeTolerance
                && adjustedIn.stream().anyMatch(other.adjustedIn::contains);
    }

    /** What stands under the nearest strike that rounding can explain. Halves round up, so a tie goes to the higher. */
    <T> Optional<T> nearest(NavigableMap<Double, T> byStrike) {
        return byStrike.subMap(strike - strikeTolerance, true, strike + strikeTolerance, true).entrySet().stream()
                .min(Comparator.comparingDouble(entry -> Math.abs(entry.getKey() - strike * (1 + 1e-12))))
                .map(Map.Entry::getValue);
    }
}
