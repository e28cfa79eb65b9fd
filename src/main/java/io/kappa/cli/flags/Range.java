package io.kappa.cli.flags;

import io.kappa.text.Numbers;

/** The values, ends included, that a flag or a column may take. */
public record Range(double low, double high, String unit) {
    public static final Range PRICE = new Range(1e-100, 1e100, "a positive price");
    public static final Range SIGMA = new Range(0, 10, "an annual fraction: write 30% or 0.3");
    public static final Range RATE = new Range(-1, 1, "an annual fraction: write 5% or 0.05");
    public static final Range YEARS = new Range(0, 300, "years");
    public static final Range TAU_YEARS = new Range(0, 1e100, "years");

    /** Gives the value back, or throws a {@link UnusableArgumentException} that starts with the flag's or the column's name. */
    public double require(String name, double value) {
        if (!(value >= low && value <= high)) {
            throw new UnusableArgumentException(name + " must lie between " + Numbers.asFlag(low) + " and "
                    + Numbers.asFlag(high) + " (" + unit + "), was " + Numbers.asFlag(value));
        }
        return value;
    }
}
