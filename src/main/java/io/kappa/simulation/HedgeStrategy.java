package io.kappa.simulation;

import java.util.OptionalDouble;

/** The hedges that a backtest compares. */
public enum HedgeStrategy {
    /** Holds psi secondary options, which is the paper's hedge. */
    PSI("psi"),
    /** Holds as many shares as the model's delta. */
    OU_DELTA("OU delta"),
    /** Holds as many shares as the delta at the same sigma and tau = 0. */
    BLACK_SCHOLES_DELTA("Black-Scholes delta");

    private final String label;

    HedgeStrategy(String label) {
        this.label = label;
    }

    public String label() {
        return label;
    }

    boolean holdsShares() {
        return this != PSI;
    }

    /** How many shares or secondary options to hold. Empty while the secondary option is too weak to hedge with. */
    OptionalDouble holding(RebalanceInputs inputs) {
        return switch (this) {
            case PSI -> inputs.hedge().psi();
            case OU_DELTA -> OptionalDouble.of(inputs.hedge().delta());
            case BLACK_SCHOLES_DELTA -> OptionalDouble.of(inputs.blackScholesDelta());
        };
    }
}
