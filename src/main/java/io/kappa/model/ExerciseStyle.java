package io.kappa.model;

/** When an option can be exercised: at its expiry alone, or at any time. */
public enum ExerciseStyle {
    EUROPEAN,
    AMERICAN
}
