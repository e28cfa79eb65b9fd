package io.kappa.web.summary;

import io.kappa.pipeline.BookEntry;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The latest book entry of each contract on one underlying, with running counts over them. Not thread-safe. */
public final class LatestBook {
    private final Map<String, BookEntry> byContractId = new HashMap<>();
    private final Map<PriceSource, Integer> pricedBySource = new EnumMap<>(PriceSource.class);
    private int pricedCount;
    private int staleCount;
    private @Nullable String latestStaleCause;

    /** Returns the entry that this one replaces. */
    public @Nullable BookEntry put(BookEntry entry) {
        BookEntry previous = byContractId.put(entry.contractId(), entry);
        count(previous, -1);
        count(entry, 1);
        if (entry.stale()) {
            // The causes of staleness come first among an entry's warnings.
            latestStaleCause = entry.warnings().isEmpty()
                    ? "The prices are out of date."
                    : entry.warnings().get(0);
        }
        return previous;
    }

    /** Says whether the contract was there. */
    public boolean remove(String contractId) {
        BookEntry removed = byContractId.remove(contractId);
        count(removed, -1);
        return removed != null;
    }

    private void count(@Nullable BookEntry entry, int change) {
        if (entry != null && entry.price() != null) {
            pricedCount += change;
            staleCount += entry.stale() ? change : 0;
            PriceSource source = PriceSource.of(entry);
            if (source != null) {
                pricedBySource.merge(source, change, (known, more) -> known + more == 0 ? null : known + more);
            }
        }
    }

    public @Nullable BookEntry get(@Nullable String contractId) {
        return byContractId.get(contractId);
    }

    public int size() {
        return byContractId.size();
    }

    public List<BookEntry> entries() {
        return List.copyOf(byContractId.values());
    }

    /** How many contracts take their sigma from each source. */
    Map<PriceSource, Integer> sources() {
        return new EnumMap<>(pricedBySource);
    }

    /** Why all prices are out of date. Null while any is current, as one option's old quote says nothing of the others. */
    public @Nullable String staleCause() {
        return staleCount > 0 && staleCount == pricedCount ? latestStaleCause : null;
    }
}
