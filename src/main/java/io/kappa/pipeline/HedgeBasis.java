package io.kappa.pipeline;

/** What prices and hedges take into account about the underlying. */
public enum HedgeBasis {
    /** Its last price alone, which gives the paper's OU price. */
    SPOT,
    /** Its last price and its velocity, as filtered from the ticks. With no tau, this is the same as {@link #SPOT}. */
    VELOCITY
}
