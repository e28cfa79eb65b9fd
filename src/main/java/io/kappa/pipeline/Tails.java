package io.kappa.pipeline;

/** The shape of returns, where sigma comes from the fit or the forecast. */
public enum Tails {
    /** The paper's: the variance to the expiry is known. */
    GAUSSIAN,
    /** The variance to the expiry is uncertain, so that large moves are likelier. Each strike gets the sigma that matches. */
    FAT
}
