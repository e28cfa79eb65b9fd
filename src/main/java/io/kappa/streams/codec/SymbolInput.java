package io.kappa.streams.codec;

import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.Input;
import io.kappa.pipeline.fields.Checks;
import io.kappa.pipeline.fields.RejectReason;

/** A decoded input, and the instrument that it is for. */
public record SymbolInput(String symbol, Input input) {
    public SymbolInput {
        checked(symbol);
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
