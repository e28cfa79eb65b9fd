package io.kappa.tickfile.live;

import io.kappa.pipeline.Contract;
import io.kappa.pipeline.OptionQuote;
import io.kappa.tickfile.BadRow;
import org.jspecify.annotations.Nullable;

/**
 * Lets through what the rows give, unless they are read only to catch up. It keeps a digest of all of it, which shows whether a
 * new layout reads the earlier rows as the old one did.
 */
final class Gate {
    private final StreamListener listener;
    private final boolean isStrict;
    private boolean isOpen;
    private long digest;

    Gate(StreamListener listener, boolean isStrict) {
        this.listener = listener;
        this.isStrict = isStrict;
    }

    void setOpen(boolean open) {
        isOpen = open;
    }

    void tick(String symbol, long timeMicros, double price) {
        digest = 31 * (31 * (31 * digest + symbol.hashCode()) + timeMicros) + Double.hashCode(price);
        spot(symbol, timeMicros, price);
    }

    /** A chain's spots depend on where its pieces end, so they stay out of the digest. */
    void spot(String symbol, long timeMicros, double price) {
        if (isOpen) {
            listener.tick(symbol, timeMicros, price);
        }
    }

    void quote(String underlying, OptionQuote quote, @Nullable Contract contract) {
        digest = 31 * (31 * digest + underlying.hashCode()) + quote.hashCode();
        if (isOpen) {
            listener.quote(underlying, quote, contract);
        }
    }

    void skip(BadRow row) {
        if (isOpen && isStrict) {
            throw row.asError();
        }
        if (isOpen) {
            listener.skipped(row);
        }
    }

    /** The digest of what has come since the last {@link #resetDigest}. */
    long digest() {
        return digest;
    }

    void resetDigest() {
        digest = 0;
    }
}
