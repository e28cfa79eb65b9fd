package io.kappa.pipeline.price;

import io.kappa.pipeline.Contract;
import io.kappa.pipeline.OptionQuote;
import java.util.Objects;

/**
 * A live contract's latest quote.
 *
 * @param spot the last one at or before the quote's time; NaN until a later tick shows which that is
 */
public record ContractQuote(Contract contract, OptionQuote quote, double spot) {
    /** Stands for the spot of a quote that came so late that the spot of its time is no longer known. */
    static final double SPOT_LOST = 0;

    /** For a quote with no problem, like {@link #ask}. */
    double bid() {
        return Objects.requireNonNull(quote.bid());
    }

    double ask() {
        return Objects.requireNonNull(quote.ask());
    }
}
