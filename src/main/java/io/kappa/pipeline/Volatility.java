package io.kappa.pipeline;

/** Where the sigma for an expiry comes from. */
public enum Volatility {
    /** {@link #CONSTANT}, until the instrument's own prices reject it. From then on, {@link #FORECAST}. */
    AUTO,
    /** The paper's model: the fitted sigma, for every expiry. */
    CONSTANT,
    /** The forecast, which allows for the time of day, the nights, and how volatile the market has been lately. */
    FORECAST,
    /** Each contract's own quote, or else a smile through its expiry's quotes, or else the forecast. */
    MARKET
}
