package io.kappa.streams.codec;

import io.kappa.pipeline.Reject;
import io.kappa.pipeline.fields.RejectReason;
import org.jspecify.annotations.Nullable;

/** A record that belongs in the rejects. It takes no stack trace, so that a flood of them stays cheap. */
public sealed class BadRecordException extends RuntimeException {
    /** Messages quote the record, so their length needs a bound. */
    private static final int MAX_DETAIL_LENGTH = 600;

    private final RejectReason reason;
    private final String detail;
    private final @Nullable String symbol;

    public BadRecordException(RejectReason reason, String detail, @Nullable String symbol) {
        super(detail, null, false, false);
        this.reason = reason;
        this.detail = detail.length() > MAX_DETAIL_LENGTH ? detail.substring(0, MAX_DETAIL_LENGTH) + "..." : detail;
        this.symbol = symbol;
    }

    public static BadRecordException undecodable(String detail) {
        return new BadRecordException(RejectReason.UNDECODABLE, detail, null);
    }

    static BadRecordException invalidFill(String symbol, String id, @Nullable String cause) {
        return new BadRecordException(
                RejectReason.INVALID_FILL,
                "Fill \"" + id + "\" is not counted: " + cause + ". Correct it and send it again.",
                SymbolInput.checked(symbol));
    }

    public Reject toReject() {
        return reason.reject(detail, symbol);
    }

    /** Some quote in a batch is bad. {@link RecordCodec#splitQuotes} lets the others be used. */
    public static final class InQuoteBatch extends BadRecordException {
        InQuoteBatch(@Nullable String cause) {
            super(RejectReason.UNDECODABLE, "In a quote of this batch, " + cause + ".", null);
        }
    }
}
