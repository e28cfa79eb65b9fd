package io.kappa.pipeline;

import io.kappa.model.ExerciseStyle;
import io.kappa.model.OptionType;
import io.kappa.model.UnderlyingKind;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A record of the {@code book} topic: all that is known of one contract now, with its price, its quote and its hedge.
 * {@code schemas/book.avsc} gives every field's unit.
 */
public record BookEntry(
        String contractId,
        String underlying,
        @Nullable Instant time,
        ContractState state,
        boolean stale,
        List<String> warnings,
        OptionType type,
        double strike,
        Instant expiry,
        double position,
        @Nullable Double spot,
        @Nullable Instant spotTime,
        @Nullable Double price,
        @Nullable Double blackScholesPrice,
        @Nullable Double delta,
        @Nullable Double gamma,
        @Nullable Double vegaPerPoint,
        @Nullable Double thetaPerDay,
        @Nullable Double rhoPerPoint,
        @Nullable Double alphaPerSecond,
        @Nullable Double value,
        @Nullable Double sigma,
        Forecast.@Nullable Source source,
        @Nullable Double sigmaPerSqrtSecond,
        @Nullable Double tauSeconds,
        @Nullable Double tradingSecondsToExpiry,
        @Nullable Double overnightVarianceToExpiry,
        @Nullable Instant calibrationTime,
        boolean provisional,
        double hedgeStrike,
        Instant hedgeExpiry,
        @Nullable Double psi,
        double targetQuantity,
        @Nullable Double fairSpot,
        @Nullable Double priceGivenVelocity,
        @Nullable Double psiGivenVelocity,
        ExerciseStyle style,
        UnderlyingKind underlyingKind,
        double multiplier,
        @Nullable Double earlyExercisePremium,
        boolean exerciseNow,
        @Nullable Double modelSigma,
        boolean fromSmile,
        @Nullable Double bid,
        @Nullable Double ask,
        @Nullable Instant quoteTime,
        OptionQuote.@Nullable Problem quoteProblem,
        @Nullable Double impliedSigma,
        @Nullable Double bidSigma,
        @Nullable Double askSigma,
        @Nullable Double impliedVolatility,
        @Nullable Double impliedTauSeconds,
        @Nullable Double edge,
        @Nullable String hedgeContractId,
        @Nullable Double nextTradeQuantity,
        @Nullable Double nextTradeCost)
        implements Publication {
    /** The warning on a contract whose terms may be out of date, because of a split that nobody has declared. */
    public static final String SIGNALS_HELD_BACK =
            "The price has moved as a split would move it, so hedge signals are held back."
                    + " Declare the split, or send the contract again.";

    /** The entry's key on the {@code book} topic, which keeps the latest entry for each key. */
    public String key() {
        return underlying + "/" + contractId;
    }
}
