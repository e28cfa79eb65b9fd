package io.kappa.connect.fix;

import io.kappa.calendar.Micros;
import io.kappa.model.ExerciseStyle;
import io.kappa.model.OptionType;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.fields.Checks;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a message is about.
 *
 * @param symbol kappa's symbol, which for an option is its underlying's
 * @param option null for the underlying itself
 */
record Traded(String symbol, @Nullable Terms option) {
    /** An option's contract, in plain values that the journal can keep. */
    record Terms(
            String id,
            OptionType type,
            double strike,
            long expiryMicros,
            ExerciseStyle style,
            double multiplier,
            double rate,
            double yield) {}

    Traded {
        Checks.requireName("the symbol", symbol);
    }

    @Nullable
    String contractId() {
        return option == null ? null : option.id();
    }

    /** The option's contract, without a position. None for an underlying. */
    List<Contract> contracts() {
        if (option == null) {
            return List.of();
        }
        Instant expiry = Micros.toInstant(option.expiryMicros());
        return List.of(new Contract(
                        option.id(),
                        symbol,
                        option.type(),
                        option.strike(),
                        expiry,
                        option.rate(),
                        option.yield(),
                        0,
                        null,
                        null,
                        null)
                .withStyle(option.style())
                .withMultiplier(option.multiplier()));
    }

    boolean isSameAs(Traded other) {
        return symbol.equals(other.symbol) && Objects.equals(contractId(), other.contractId());
    }
}
