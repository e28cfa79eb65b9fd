package io.kappa.pipeline;

/** What the bids and asks of an underlying's options are counted in. */
public enum PremiumUnit {
    /** The currency of the underlying's price. */
    MONEY,
    /** Units of the underlying itself, as for options on coins. Each quote is turned into money at the spot of its time. */
    UNDERLYING
}
