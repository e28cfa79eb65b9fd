package io.kappa.pipeline;

/** Where the sigma for an expiry comes from. */
public enum Volatility {
    /** {@link #CONSTANT}, until the instrument's own prices reject it. From then on, {@link #FORECAST}. */
    AUTO,
    /** The paper's model: the fitted sigma, for every expiry. */
    CONSTANT,
    /** The forecast, which allows for the time of day, the nights, and how volatile the market has been lately. */
    FORECAST,
    /** Each contract's own quote, or else the {@link #SURFACE}, or else the forecast. */
    MARKET,
    /** The surface that is fitted to all of the underlying's quotes, with their forwards. With no quotes, {@link #AUTO}. */
    SURFACE
}
