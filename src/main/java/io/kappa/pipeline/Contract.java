package io.kappa.pipeline;

import io.kappa.model.ExerciseStyle;
import io.kappa.model.OptionType;
import io.kappa.model.PsiHedge;
import io.kappa.model.UnderlyingKind;
import io.kappa.pipeline.fields.Checks;
import io.kappa.pipeline.fields.RecordComponents;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An option to price and, if {@code position} is not 0, to hedge. It replaces any earlier contract with its id
 * on its underlying.
 *
 * @param rate the annual, continuously compounded interest rate
 * @param yield the annual, continuous dividend yield
 * @param position options held, negative when short
 * @param hedgeStrike the strike of the secondary option; null means 0.9 K for a call and K / 0.9 for a put
 * @param hedgeExpiry the expiry of the secondary option, not before the contract's; null means the contract's
 * @param multiplier the units of the underlying that one option covers, which scale a position's value
 * @param sigma the annual volatility to price with, over trading time; null leaves that to the settings
 * @param volatility in place of {@code sigma}, the figure on a broker's screen: the annual Black-Scholes volatility over
 *     calendar time
 */
public record Contract(
        String id,
        String underlying,
        OptionType type,
        double strike,
        Instant expiry,
        double rate,
        double yield,
        double position,
        @Nullable Double hedgeStrike,
        @Nullable Instant hedgeExpiry,
        @Nullable Instant effectiveFrom,
        ExerciseStyle style,
        double multiplier,
        UnderlyingKind underlyingKind,
        @Nullable Double sigma,
        @Nullable Double volatility)
        implements ContractChange {
    private static final RecordComponents<Contract> TERMS = new RecordComponents<>(Contract.class);
    private static final double MAX_MULTIPLIER = 1e12;
    private static final double MAX_SIGMA = 10;

    /** The most options that may be held, long or short. */
    public static final double MAX_POSITION = 1e15;

    public Contract {
        Checks.requireName("id", id);
        Checks.requireName("underlying", underlying);
        Checks.requirePositive("strike", strike);
        Checks.requireTime("expiry", expiry);
        Checks.requireBetween("rate", rate, -1, 1, "an annual fraction: 5% is 0.05");
        Checks.requireBetween("yield", yield, -1, 1, "an annual fraction: 5% is 0.05");
        Checks.requireBetween("position", position, -MAX_POSITION, MAX_POSITION, "options held");
        if (hedgeStrike != null) {
            Checks.requirePositive("hedgeStrike", hedgeStrike);
        }
        Checks.requireBetween("multiplier", multiplier, 1 / MAX_MULTIPLIER, MAX_MULTIPLIER, "units for each option");
        if (sigma != null) {
            Checks.requireBetween("sigma", sigma, 0, MAX_SIGMA, "an annual fraction: 20% is 0.2");
        }
        if (volatility != null) {
            Checks.requireBetween("volatility", volatility, 0, MAX_SIGMA, "an annual fraction: 20% is 0.2");
            if (sigma != null) {
                throw new IllegalArgumentException("sigma and volatility are both given; keep volatility for a broker's"
                        + " figure, which is over calendar time, or sigma for one over trading time");
            }
        }
        Checks.requireTime("hedgeExpiry", hedgeExpiry);
        if (hedgeExpiry != null && hedgeExpiry.isBefore(expiry)) {
            throw new IllegalArgumentException(
                    "hedgeExpiry must not be before the expiry " + expiry + ", was " + hedgeExpiry);
        }
        Checks.requireTime("effectiveFrom", effectiveFrom);
        if (effectiveFrom != null && !effectiveFrom.isBefore(expiry)) {
            throw new IllegalArgumentException(
                    "effectiveFrom must be before the expiry " + expiry + ", was " + effectiveFrom);
        }
    }

    /** A contract without a broker's volatility. */
    public Contract(
            String id,
            String underlying,
            OptionType type,
            double strike,
            Instant expiry,
            double rate,
            double yield,
            double position,
            @Nullable Double hedgeStrike,
            @Nullable Instant hedgeExpiry,
            @Nullable Instant effectiveFrom,
            ExerciseStyle style,
            double multiplier,
            UnderlyingKind underlyingKind,
            @Nullable Double sigma) {
        this(
                id,
                underlying,
                type,
                strike,
                expiry,
                rate,
                yield,
                position,
                hedgeStrike,
                hedgeExpiry,
                effectiveFrom,
                style,
                multiplier,
                underlyingKind,
                sigma,
                null);
    }

    /** A European option on one unit of a spot price. */
    public Contract(
            String id,
            String underlying,
            OptionType type,
            double strike,
            Instant expiry,
            double rate,
            double yield,
            double position,
            @Nullable Double hedgeStrike,
            @Nullable Instant hedgeExpiry,
            @Nullable Instant effectiveFrom) {
        this(
                id,
                underlying,
                type,
                strike,
                expiry,
                rate,
                yield,
                position,
                hedgeStrike,
                hedgeExpiry,
                effectiveFrom,
                ExerciseStyle.EUROPEAN,
                1,
                UnderlyingKind.SPOT,
                null);
    }

    /** A contract that is priced from now on and not hedged, with no interest and no dividends. */
    public static Contract of(String id, String underlying, OptionType type, double strike, Instant expiry) {
        return new Contract(id, underlying, type, strike, expiry, 0, 0, 0, null, null, null);
    }

    /** The strike of the secondary option, with the default filled in. */
    public double secondaryStrike() {
        return hedgeStrike != null ? hedgeStrike : PsiHedge.usualSecondaryStrike(type, strike);
    }

    /** The expiry of the secondary option, with the default filled in. */
    public Instant secondaryExpiry() {
        return hedgeExpiry != null ? hedgeExpiry : expiry;
    }

    public Contract withStyle(ExerciseStyle other) {
        return with("style", other);
    }

    public Contract withMultiplier(double units) {
        return with("multiplier", units);
    }

    public Contract withUnderlyingKind(UnderlyingKind kind) {
        return with("underlyingKind", kind);
    }

    public Contract withSigma(@Nullable Double annual) {
        return with("sigma", annual);
    }

    /**
     * This contract at a broker's volatility, an annual fraction over calendar time.
     *
     * @throws IllegalArgumentException if it has a {@code sigma}
     */
    public Contract withVolatility(@Nullable Double annual) {
        return with("volatility", annual);
    }

    public Contract withStrike(double other) {
        return with("strike", other);
    }

    public Contract withPosition(double options) {
        return with("position", options);
    }

    public Contract withSecondary(double itsStrike, Instant itsExpiry) {
        return with("hedgeStrike", itsStrike).with("hedgeExpiry", itsExpiry);
    }

    /**
     * This contract as a clearing house restates it after a split. The strikes are divided by the ratio. A whole ratio
     * multiplies the position, and any other multiplies the multiplier.
     *
     * @throws IllegalArgumentException if a term would pass its limit
     */
    public Contract afterSplit(double newUnitsPerOld) {
        return (InstrumentAction.isWholeRatio(newUnitsPerOld)
                        ? withPosition(position * Math.rint(newUnitsPerOld))
                        : withMultiplier(multiplier * newUnitsPerOld))
                .with("strike", strike / newUnitsPerOld)
                .with("hedgeStrike", hedgeStrike == null ? null : hedgeStrike / newUnitsPerOld);
    }

    /**
     * This contract as a clearing house restates it after an action. Only a split and a special dividend change it.
     *
     * @throws IllegalArgumentException if a term would pass its limit
     */
    public Contract after(InstrumentAction action) {
        return action.type() == InstrumentAction.Type.SPLIT
                ? afterSplit(action.value())
                : withStrike(action.restateStrike(strike))
                        .with(
                                "hedgeStrike",
                                hedgeStrike == null || action.restateStrike(hedgeStrike) <= 0
                                        ? hedgeStrike
                                        : (Double) action.restateStrike(hedgeStrike));
    }

    public Contract withEffectiveFrom(@Nullable Instant time) {
        return Objects.equals(effectiveFrom, time) ? this : with("effectiveFrom", time);
    }

    private Contract with(String term, @Nullable Object value) {
        return TERMS.with(this, term, value);
    }
}
