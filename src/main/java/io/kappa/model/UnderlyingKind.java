package io.kappa.model;

/** What an option is written on. A future has no carry and no dividends, which gives Black's formula of 1976. */
public enum UnderlyingKind {
    SPOT,
    FUTURE
}
