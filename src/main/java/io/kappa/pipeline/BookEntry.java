package io.kappa.pipeline;

import io.kappa.model.OptionType;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** All that is known of one contract now. {@code schemas/book.avsc} gives every field's unit. */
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
        @Nullable Double psiGivenVelocity)
        implements Publication {
    /** What the {@code book} topic knows it by. */
    public String key() {
        return underlying + "/" + contractId;
    }
}
