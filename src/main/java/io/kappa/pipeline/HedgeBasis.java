package io.kappa.pipeline;

/** What prices and hedges know of the underlying. */
public enum HedgeBasis {
    /** Its last price: the paper's OU price. */
    SPOT,
    /** Also its velocity, as filtered from the ticks. With no tau, this is the same. */
    VELOCITY
}
