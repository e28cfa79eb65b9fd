package io.kappa.simulation;

import io.kappa.model.PsiHedge;

/**
 * What the seller needs to set every strategy's hedge at one moment.
 *
 * @param hedge the model's prices of the sold and the secondary option, with its delta and psi
 */
record RebalanceInputs(double spot, PsiHedge hedge, double blackScholesDelta) {
    /** A premium below this share of the spot is too small to measure gains against. */
    private static final double LEAST_PREMIUM = 1e-9;

    static boolean isWorthSelling(double premium, double spot) {
        return premium >= LEAST_PREMIUM * spot;
    }
}
