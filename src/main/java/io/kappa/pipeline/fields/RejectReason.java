package io.kappa.pipeline.fields;

import io.kappa.pipeline.Reject;
import org.jspecify.annotations.Nullable;

/** Why an input went to the rejects. The names are published, and {@code docs/topics.md} explains them. */
public enum RejectReason {
    INVALID_PRICE,
    INVALID_TIME,
    BAD_PRINT,
    FUTURE_TIME,
    LATE,
    UNDECODABLE,
    INVALID_SYMBOL,
    INVALID_CONTRACT,
    EXPIRED_CONTRACT,
    UNKNOWN_CONTRACT,
    WRONG_KEY,
    WRONG_PARTITION,
    RECORD_TOO_LARGE,
    BATCH_TOO_LARGE,
    TOO_MANY_SYMBOLS,
    TOO_MANY_CONTRACTS,
    BAD_ROW,
    UNUSABLE_HISTORY,
    LATE_ACTION,
    TOO_MANY_ACTIONS,
    INVALID_ACTION,
    INVALID_FILL,
    INSTRUMENT_FAILED;

    public Reject reject(String detail, @Nullable String symbol) {
        return Reject.of(name(), detail, symbol);
    }
}
