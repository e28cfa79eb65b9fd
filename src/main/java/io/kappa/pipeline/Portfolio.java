package io.kappa.pipeline;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A record of the {@code portfolios} topic: all that is held on one underlying, positions and fills together. Every figure is
 * in money, with the multipliers. While a holding has no price, the record is stale and its figures leave that holding out.
 *
 * @param lastFillId the last fill that is counted; null before the first
 * @param shares units of the underlying
 * @param holdings by contract id
 * @param delta the gain from a rise of the spot by 1, and so the shares that the book is like
 * @param gamma the change of that delta from a rise of the spot by 1
 * @param risk the standard deviation of one session's gain; null while there is no sigma
 * @param gain since the first position or fill, after fees
 * @param sessionGain since the last session's close; the sum of {@code sessionGainParts}
 */
public record Portfolio(
        String underlying,
        Instant time,
        double spot,
        boolean stale,
        List<String> warnings,
        @Nullable String lastFillId,
        double shares,
        List<Holding> holdings,
        double value,
        double delta,
        double gamma,
        double vegaPerPoint,
        double thetaPerDay,
        double rhoPerPoint,
        @Nullable Double risk,
        double gain,
        double sessionGain,
        GainParts sessionGainParts,
        List<Scenario> scenarios)
        implements Publication {
    /**
     * One option that is held.
     *
     * @param quantity the contract's position plus {@code filled}
     * @param price for one unit of the underlying; null, like the value, while there is none
     */
    public record Holding(
            String contractId,
            double quantity,
            double filled,
            @Nullable Double price,
            @Nullable Double value) {}

    /**
     * Where a gain came from.
     *
     * @param trading fills against the mark, less fees
     * @param rest what the Greeks leave unexplained
     */
    public record GainParts(double delta, double gamma, double vega, double theta, double trading, double rest) {}

    /**
     * The gain if the market moved at once, by full revaluation.
     *
     * @param spotMove a share of the spot: -0.05 is a fall of 5%
     * @param volatilityMove added to every option's annual sigma: 0.05 is five points
     */
    public record Scenario(double spotMove, double volatilityMove, double gain) {}
}
