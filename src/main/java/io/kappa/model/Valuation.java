package io.kappa.model;

/**
 * One option's price C and its raw derivatives. The two thetas are the price's change as each clock runs on, so their
 * sum over any stretch of time is the whole decay.
 *
 * @param delta dC/dS
 * @param gamma d2C/dS2
 * @param vega dC/dsigma, for sigma per root second; divide by the root of the trading seconds in a year for an annual
 *     sigma
 * @param thetaPerTradingSecond the change as the variance runs off
 * @param thetaPerCalendarYear the change as interest and dividends accrue
 * @param rho dC/dr, for an annual rate as a fraction
 * @param alphaPerSecond dC/dtau, never positive unless a velocity is given
 * @param varianceSlope dC/dkappa, which also prices a change in the extra variance
 */
public record Valuation(
        double price,
        double delta,
        double gamma,
        double vega,
        double thetaPerTradingSecond,
        double thetaPerCalendarYear,
        double rho,
        double alphaPerSecond,
        double varianceSlope) {}
