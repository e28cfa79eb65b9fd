package io.kappa.pipeline;

import io.kappa.model.OptionType;
import io.kappa.model.PsiHedge;
import io.kappa.pipeline.fields.Checks;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A European option to price and, if {@code position} is not 0, to hedge. It replaces any earlier contract with its id
 * on its underlying.
 *
 * @param rate the annual, continuously compounded interest rate
 * @param yield the annual, continuous dividend yield
 * @param position options held, negative when short
 * @param hedgeStrike the strike of the secondary option; null means 0.9 K for a call and K / 0.9 for a put
 * @param hedgeExpiry the expiry of the secondary option, not before the contract's; null means the contract's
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
        @Nullable Instant effectiveFrom)
        implements ContractChange {

    private static final double MAX_POSITION = 1e15;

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
}
