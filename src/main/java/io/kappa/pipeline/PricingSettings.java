package io.kappa.pipeline;

import io.kappa.model.ModelParameters;
import io.kappa.pipeline.fields.Checks;
import io.kappa.pipeline.fields.RecordComponents;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * When and how options are priced and hedged.
 *
 * @param conflation the least event time between two rounds of prices; zero prices every tick
 * @param hedgeThreshold how far psi moves before a new hedge signal is sent
 * @param overnight whether the overnight variance is added to a constant sigma once for each close before expiry; the forecast
 *     always has its nights
 * @param starting the parameters to price with until the first usable fit; null gives no prices until then
 * @param bookInterval the least event time between a contract's entries in the book, signals and changes aside
 * @param sharedLattices whether the strikes of an expiry share lattices even where there are cash dividends, which is much
 *     quicker for a whole chain and moves a price by up to about 0.002% of its strike
 */
public record PricingSettings(
        Duration conflation,
        double hedgeThreshold,
        boolean overnight,
        @Nullable ModelParameters starting,
        Volatility volatility,
        HedgeBasis hedgeBasis,
        Duration bookInterval,
        PremiumUnit premiumUnit,
        Tails tails,
        boolean sharedLattices) {
    public static final PricingSettings DEFAULTS = new PricingSettings(Duration.ofMillis(250), 0.01, false, null);

    public PricingSettings {
        if (conflation.isNegative() || conflation.compareTo(Duration.ofHours(1)) > 0) {
            throw new IllegalArgumentException("conflation must lie between 0 and 1 hour, was " + conflation);
        }
        Checks.requireBetween("hedgeThreshold", hedgeThreshold, 0, 1, "a change in psi");
    }

    /** With {@link PremiumUnit#MONEY}, {@link Tails#GAUSSIAN} and no shared lattices. */
    public PricingSettings(
            Duration conflation,
            double hedgeThreshold,
            boolean overnight,
            @Nullable ModelParameters starting,
            Volatility volatility,
            HedgeBasis hedgeBasis,
            Duration bookInterval) {
        this(
                conflation,
                hedgeThreshold,
                overnight,
                starting,
                volatility,
                hedgeBasis,
                bookInterval,
                PremiumUnit.MONEY,
                Tails.GAUSSIAN,
                false);
    }

    /** With {@link Volatility#AUTO} and {@link HedgeBasis#SPOT}. */
    public PricingSettings(
            Duration conflation, double hedgeThreshold, boolean overnight, @Nullable ModelParameters starting) {
        this(conflation, hedgeThreshold, overnight, starting, Volatility.AUTO, HedgeBasis.SPOT, Duration.ofSeconds(1));
    }

    public PricingSettings withVolatility(Volatility source) {
        return with("volatility", source);
    }

    public PricingSettings withHedgeBasis(HedgeBasis basis) {
        return with("hedgeBasis", basis);
    }

    public PricingSettings withPremiumUnit(PremiumUnit unit) {
        return with("premiumUnit", unit);
    }

    public PricingSettings withTails(Tails shape) {
        return with("tails", shape);
    }

    public PricingSettings withSharedLattices(boolean areShared) {
        return with("sharedLattices", areShared);
    }

    private PricingSettings with(String component, Object value) {
        return new RecordComponents<>(PricingSettings.class).with(this, component, value);
    }
}
