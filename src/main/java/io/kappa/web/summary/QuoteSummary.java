package io.kappa.web.summary;

import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.ContractState;
import io.kappa.text.Numbers;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** How one underlying's prices compared with its options' quotes over a run. Not thread-safe. */
public final class QuoteSummary {
    /** A later moment is the one to show if it has this share of the most quotes that any had. */
    private static final double FULL_ENOUGH = 0.8;

    private Map<String, BookEntry> round = new HashMap<>();
    private @Nullable Instant roundTime;
    private Collection<BookEntry> shown = List.of();
    private int mostQuotes;
    private long compared;
    private long inside;

    void add(BookEntry entry) {
        if (entry.edge() == null || entry.state() != ContractState.LIVE) {
            return;
        }
        if (!Objects.equals(entry.time(), roundTime)) {
            shown = lastFullChain();
            mostQuotes = Math.max(mostQuotes, round.size());
            round = new HashMap<>();
            roundTime = entry.time();
        }
        if (round.put(entry.contractId(), entry) == null) {
            compared++;
            inside += entry.edge() == 0 ? 1 : 0;
        }
    }

    /** The entries of one moment. */
    public Collection<BookEntry> lastFullChain() {
        return round.size() >= FULL_ENOUGH * mostQuotes ? round.values() : shown;
    }

    public long compared() {
        return compared;
    }

    public String inWords() {
        return "Over the whole run, the price lay between the bid and the ask in "
                + Math.round(100.0 * inside / compared) + "% of " + Numbers.count(compared, "comparison") + ".";
    }
}
