package io.kappa.pipeline;

import java.time.Instant;
import java.util.List;

/**
 * A record of the {@code surfaces} topic: the forwards and smiles that an underlying's quotes imply. Volatilities are
 * those of a broker's screen: annual fractions over calendar time. {@code schemas/surfaces.avsc} gives every field's unit.
 *
 * @param stale whether no expiry has a current quote, or the spot has stopped
 * @param expiries nearest first; empty once the last has expired
 */
public record Surface(
        String underlying, Instant time, double spot, boolean stale, List<String> warnings, List<Slice> expiries)
        implements Publication {
    /**
     * One quoted expiry.
     *
     * @param forward the strike at which a European call and put are worth the same
     * @param atTheMoneyVolatility at the forward
     * @param quotes how many quotes the smile was fitted to: one for each strike, out of the money where there is one
     * @param shareInsideSpread the share of those whose fitted price lay between the bid and the ask
     * @param stale whether this expiry's quotes have stopped
     * @param byDelta the points at the put's deltas of -0.1 and -0.25, and the call's of 0.5, 0.25 and 0.1
     * @param smile by strike, across the quoted strikes and somewhat beyond
     */
    public record Slice(
            Instant expiry,
            double forward,
            double discountFactor,
            double atTheMoneyVolatility,
            int quotes,
            double shareInsideSpread,
            Instant fitTime,
            boolean stale,
            List<Point> byDelta,
            List<Point> smile) {}

    /**
     * One strike of a smile.
     *
     * @param callDelta N(d1), from 1 down to 0; the put's is 1 less
     * @param density the market's probability that the price at expiry lies here, for each unit of price
     */
    public record Point(double strike, double callDelta, double volatility, double density) {}
}
