package io.kappa.pipeline.quotes;

import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.state.ChangedParts;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Quotes for contracts that are in effect by the quote's time, though no tick has taken the instrument's time that far.
 * Each waits for its contract, and is stored as a part.
 */
final class EarlyQuotes {
    static final String PREFIX = "early-quote/";

    private final ChangedParts changed;
    private final Map<String, OptionQuote> byContractId = new HashMap<>();

    EarlyQuotes(ChangedParts changed) {
        this.changed = changed;
    }

    /** Keeps the later of two quotes for one contract. */
    void keep(OptionQuote quote) {
        OptionQuote kept = byContractId.get(quote.contractId());
        if (kept == null || kept.timeMicros() <= quote.timeMicros()) {
            byContractId.put(quote.contractId(), quote);
            changed.put(PREFIX + quote.contractId(), out -> LatestQuotes.write(quote, out));
        }
    }

    @Nullable
    OptionQuote remove(String contractId) {
        OptionQuote removed = byContractId.remove(contractId);
        if (removed != null) {
            changed.delete(PREFIX + contractId);
        }
        return removed;
    }

    void restorePart(String name, ByteBuffer in) {
        String contractId = name.substring(PREFIX.length());
        byContractId.put(contractId, LatestQuotes.read(contractId, in));
    }
}
