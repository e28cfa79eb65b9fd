package io.kappa.pipeline.schedule;

import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.fields.Checks;
import org.jspecify.annotations.Nullable;

/**
 * What an action does to figures from before it. Its inverse takes the action back.
 *
 * @param cashPerUnit by how much the spot falls, after any split
 * @param strikeCut by how much strikes fall, after any split
 */
public record Restatement(double newUnitsPerOld, double cashPerUnit, double strikeCut) {
    /** For terms that are only rounded. */
    public static final Restatement NONE = new Restatement(1, 0, 0);

    public static Restatement of(InstrumentAction action) {
        return switch (action.type()) {
            case SPLIT -> split(action.value());
            case DIVIDEND -> new Restatement(1, action.value(), 0);
            case SPECIAL_DIVIDEND -> new Restatement(1, action.value(), action.value());
            case ROLL, EVENT -> NONE;
        };
    }

    public static Restatement split(double newUnitsPerOld) {
        return new Restatement(newUnitsPerOld, 0, 0);
    }

    /** For a restatement of one action, which is a split or a dividend but never both. */
    public Restatement inverse() {
        return new Restatement(1 / newUnitsPerOld, -cashPerUnit, -strikeCut);
    }

    /** A strike that the cut would use up is left as it is. */
    public double strike(double before) {
        return before > strikeCut ? before / newUnitsPerOld - strikeCut : before;
    }

    /** Likewise, and it stays a price that options can be valued at. */
    public double spot(double before) {
        return before > 0 && before > cashPerUnit
                ? Math.max(Checks.MIN_PRICE, Math.min(before / newUnitsPerOld - cashPerUnit, Checks.MAX_PRICE))
                : before;
    }

    public @Nullable Double premium(@Nullable Double before) {
        return before == null ? null : before / newUnitsPerOld;
    }
}
