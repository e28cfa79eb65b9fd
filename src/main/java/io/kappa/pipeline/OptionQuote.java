package io.kappa.pipeline;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.fields.Checks;
import org.jspecify.annotations.Nullable;

/** A live contract's market. A side that is missing, or is no positive number, becomes null. It never moves time on. */
public record OptionQuote(
        String contractId,
        long timeMicros,
        @Nullable Double bid,
        @Nullable Double ask) implements Input {
    /** Why a quote implies no sigma. */
    public enum Problem {
        ONE_SIDED,
        CROSSED,
        STALE,
        BELOW_INTRINSIC,
        TOO_HIGH,
        NO_TIME_LEFT
    }

    public OptionQuote {
        Checks.requireName("contractId", contractId);
        Checks.requireTime("time", Micros.toInstant(timeMicros));
        bid = side(bid);
        ask = side(ask);
    }

    private static @Nullable Double side(@Nullable Double price) {
        return price != null && price > 0 && price < 1e100 ? price : null;
    }
}
