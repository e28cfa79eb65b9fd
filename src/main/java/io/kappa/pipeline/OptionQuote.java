package io.kappa.pipeline;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.fields.Checks;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The bid and ask of one contract at one time. A side that is missing, or is not a positive number, becomes null.
 * Unlike a tick, a quote never moves the instrument's time on.
 */
public record OptionQuote(
        String contractId,
        long timeMicros,
        @Nullable Double bid,
        @Nullable Double ask) implements Input {
    /** Why a quote implies no sigma. */
    public enum Problem {
        /** The bid or the ask is missing. */
        ONE_SIDED,

        /** The bid is above the ask. */
        CROSSED,

        /**
         * The quote is too far from the instrument's time, or there is no spot to compare it with, as across a close.
         */
        STALE,

        /** The price is too low for any sigma to give it. */
        BELOW_INTRINSIC,

        /** The price is too high for any sigma to give it. */
        TOO_HIGH,

        /** No trading time is left before the expiry. */
        NO_TIME_LEFT
    }

    /**
     * Consecutive quotes of options on one underlying, which travel as one record. They have the same effect as when they
     * are sent one by one.
     */
    public record Batch(List<OptionQuote> quotes) implements Incoming {
        public Batch {
            quotes = List.copyOf(quotes);
            if (quotes.isEmpty()) {
                throw new IllegalArgumentException("a batch needs at least one quote");
            }
        }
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
