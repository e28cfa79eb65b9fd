package io.kappa.pipeline;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.fields.Checks;

/**
 * A dividend, a split, a futures roll or scheduled news: a move in the price that is kept out of the measured variance.
 * Declare it before its time. A later action of the same type and time replaces it.
 *
 * @param value for a dividend of either kind, the cash for each unit, where 0 cancels; for a split, the new units for
 *     each old one, where 1 cancels; for a roll, nothing; for an event, the standard deviation of the log return
 *     that it will bring, where 0 cancels and NaN leaves that to kappa
 */
public record InstrumentAction(Type type, long atMicros, double value) implements Input {
    /** A ratio that is worked out from rounded strikes may miss a whole number by this share. */
    private static final double WHOLE_RATIO_TOLERANCE = 1e-3;

    /** A larger figure is surely a percentage. */
    private static final double MOST_EVENT_DEVIATION = 1;

    /** Later releases may add types. */
    public enum Type {
        DIVIDEND,
        SPLIT,
        ROLL,
        /** A dividend by which the clearing house also lowers every strike. */
        SPECIAL_DIVIDEND,
        /** Scheduled news, such as earnings, whose variance belongs to every later expiry. */
        EVENT
    }

    public InstrumentAction {
        Checks.requireTime("at", Micros.toInstant(atMicros));
        if (type == Type.SPLIT) {
            Checks.requireBetween("value", value, 1 / Checks.MAX_SPLIT, Checks.MAX_SPLIT, "new units for each old one");
        } else if (type == Type.EVENT) {
            Checks.requireBetween(
                    "value",
                    Double.isNaN(value) ? 0 : value,
                    0,
                    MOST_EVENT_DEVIATION,
                    "a standard deviation: 7% is 0.07");
        } else if (type != Type.ROLL) {
            Checks.requireBetween("value", value, 0, 1e99, "cash for each unit");
        }
    }

    /**
     * Converts a price from before the action to its equivalent after it. A dividend of the whole price or more leaves
     * it unchanged.
     */
    public double restate(double price) {
        return switch (type) {
            case DIVIDEND, SPECIAL_DIVIDEND -> price > value ? price - value : price;
            case SPLIT -> price / value;
            case ROLL, EVENT -> price;
        };
    }

    /** Whether options on the instrument get new strikes. */
    public boolean changesTerms() {
        return type == Type.SPLIT || type == Type.SPECIAL_DIVIDEND;
    }

    /** What a strike becomes, without rounding. A special dividend can take it to zero or below. */
    public double restateStrike(double strike) {
        return switch (type) {
            case SPLIT -> strike / value;
            case SPECIAL_DIVIDEND -> strike - value;
            case DIVIDEND, ROLL, EVENT -> strike;
        };
    }

    /** Whether each option becomes a whole number of options. Any other split changes the multiplier instead. */
    public boolean splitsIntoWholeOptions() {
        return type == Type.SPLIT && isWholeRatio(value);
    }

    public static boolean isWholeRatio(double newUnitsPerOld) {
        double whole = Math.rint(newUnitsPerOld);
        return whole > 1 && Math.abs(newUnitsPerOld / whole - 1) < WHOLE_RATIO_TOLERANCE;
    }

    public boolean isEvent() {
        return type == Type.EVENT;
    }

    public boolean isCancellation() {
        return type != Type.ROLL && value == (type == Type.SPLIT ? 1 : 0);
    }
}
