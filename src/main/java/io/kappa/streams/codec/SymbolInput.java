package io.kappa.streams.codec;

import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.Incoming;
import io.kappa.pipeline.fields.Checks;
import io.kappa.pipeline.fields.RejectReason;
import org.jspecify.annotations.Nullable;

/**
 * A decoded input, and the instrument that it is for.
 *
 * @param historyId names the load of history that it is part of; null for live input
 */
public record SymbolInput(
        String symbol, Incoming input, @Nullable Long historyId) {
    public SymbolInput {
        checked(symbol);
    }

    public SymbolInput(String symbol, Incoming input) {
        this(symbol, input, null);
    }

    public static SymbolInput of(ContractChange change) {
        return new SymbolInput(change.underlying(), change);
    }

    static String checked(String symbol) {
        try {
            Checks.requireName("symbol", symbol);
            return symbol;
        } catch (IllegalArgumentException e) {
            throw new BadRecordException(
                    RejectReason.INVALID_SYMBOL, "The " + e.getMessage() + ". Correct the feed.", null);
        }
    }
}
