package io.kappa.calibration;

/**
 * The mean square of the {@code count} overlapping log returns measured over a horizon of {@code lagSeconds}. Where the
 * window fades, the mean is weighted, and the count is that of equally weighted returns that would be as precise.
 */
public record LagVariance(double lagSeconds, double variance, long count) {}
