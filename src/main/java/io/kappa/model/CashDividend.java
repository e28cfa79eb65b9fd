package io.kappa.model;

/** The spot drops by {@code amount}, but not below zero, this many calendar years from now. */
public record CashDividend(double years, double amount) {
    public CashDividend {
        Require.nonNegative("years", years);
        Require.nonNegative("amount", amount);
    }
}
