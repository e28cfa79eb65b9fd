package io.kappa.pipeline;

import io.kappa.pipeline.fields.Checks;

/**
 * How a book is hedged. All but the mode matter only under {@link Mode#BOOK}.
 *
 * @param riskPrice the spread that is worth paying to take one unit of money off a session's standard deviation
 * @param riskLimit while a session's standard deviation is below this much money, nothing is ordered
 * @param shareCost half the underlying's spread, as a share of its price
 */
public record HedgingSettings(
        Mode mode, Instruments instruments, double riskPrice, double riskLimit, double shareCost, Fills fills) {
    public static final HedgingSettings DEFAULTS =
            new HedgingSettings(Mode.CONTRACT, Instruments.BOTH, 0.5, 0, 5e-5, Fills.ASSUMED);

    public enum Mode {
        /** The paper's psi-hedge for each contract, as {@link HedgeSignal}s. */
        CONTRACT,
        /** One hedge for all that is held, as {@link Orders}. */
        BOOK
    }

    /** What the book's hedge may trade. */
    public enum Instruments {
        BOTH,
        OPTIONS,
        SHARES
    }

    /** How an order becomes a holding. */
    public enum Fills {
        /** Only through the {@link Fill}s that are sent. */
        REPORTED,
        /** At once, at its bid or ask. */
        ASSUMED
    }

    public HedgingSettings {
        Checks.requireBetween("riskPrice", riskPrice, 0, 1000, "spread for each unit of risk");
        Checks.requireBetween("riskLimit", riskLimit, 0, 1e15, "money");
        Checks.requireBetween("shareCost", shareCost, 0, 0.1, "a share of the price: 0.005% is 0.00005");
    }

    public HedgingSettings withMode(Mode other) {
        return new HedgingSettings(other, instruments, riskPrice, riskLimit, shareCost, fills);
    }

    public HedgingSettings withFills(Fills other) {
        return new HedgingSettings(mode, instruments, riskPrice, riskLimit, shareCost, other);
    }
}
