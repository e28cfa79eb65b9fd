package io.kappa.simulation;

/** What a trade costs, as a fraction of the value traded. */
public record TradingCosts(double shareCost, double optionCost) {
    public static final TradingCosts NONE = new TradingCosts(0, 0);
}
