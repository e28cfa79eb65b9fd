package io.kappa.pipeline;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.fields.Checks;

/**
 * A move of an instrument's price that is no return. A later one of the same type and time replaces it.
 *
 * @param value for a dividend, the cash for each unit, where 0 cancels; for a split, the new units for each old one,
 *     where 1 cancels; for a roll, nothing
 */
public record InstrumentAction(Type type, long atMicros, double value) implements Input {
    private static final double MAX_SPLIT = 1e4;

    public enum Type {
        DIVIDEND,
        SPLIT,
        ROLL
    }

    public InstrumentAction {
        Checks.requireTime("at", Micros.toInstant(atMicros));
        if (type == Type.SPLIT) {
            Checks.requireBetween("value", value, 1 / MAX_SPLIT, MAX_SPLIT, "new units for each old one");
        } else if (type == Type.DIVIDEND) {
            Checks.requireBetween("value", value, 0, 1e99, "cash for each unit");
        }
    }

    /** What a price from before the action stands for after it. A dividend that would use it up leaves it. */
    public double restate(double price) {
        return switch (type) {
            case DIVIDEND -> price > value ? price - value : price;
            case SPLIT -> price / value;
            case ROLL -> price;
        };
    }

    public boolean isCancellation() {
        return type != Type.ROLL && value == (type == Type.SPLIT ? 1 : 0);
    }
}
