package io.kappa.pipeline;

/** How the fit weighs the measured variances. */
public enum Weights {
    /** By how they err together, with an allowance for the model's own error. */
    EFFICIENT,
    /** Each by its relative error alone. */
    RELATIVE
}
