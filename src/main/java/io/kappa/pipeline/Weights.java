package io.kappa.pipeline;

/** How the fit weighs the measured variances. */
public enum Weights {
    /** By the covariances of their sampling errors, with an allowance for the model's own error. */
    EFFICIENT,
    /** Each by its relative error alone. */
    RELATIVE
}
