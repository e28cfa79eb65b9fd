package io.kappa.web.summary;

import io.kappa.pipeline.BookEntry;
import io.kappa.text.Numbers;
import java.time.Instant;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** How one underlying's prices compared with its options' quotes over a run. Not thread-safe. */
public final class QuoteSummary {
    /** A later moment is the one to show if it has this share of the most quotes that any had. */
    private static final double FULL_ENOUGH = 0.8;

    private Map<String, BookEntry> round = new HashMap<>();
    private @Nullable Instant roundTime;
    private Collection<BookEntry> shown = List.of();
    private int mostQuotes;
    private final Map<PriceSource, Comparisons> bySource = new EnumMap<>(PriceSource.class);

    private static final class Comparisons {
        long all;
        long inside;
    }

    void add(BookEntry entry) {
        PriceSource source = PriceSource.of(entry);
        if (source == null || entry.edge() == null) {
            return;
        }
        if (!Objects.equals(entry.time(), roundTime)) {
            shown = lastFullChain();
            mostQuotes = Math.max(mostQuotes, round.size());
            round = new HashMap<>();
            roundTime = entry.time();
        }
        if (round.put(entry.contractId(), entry) == null) {
            Comparisons counts = bySource.computeIfAbsent(source, unused -> new Comparisons());
            counts.all++;
            counts.inside += entry.edge() == 0 ? 1 : 0;
        }
    }

    /** The entries of one moment. */
    public Collection<BookEntry> lastFullChain() {
        return round.size() >= FULL_ENOUGH * mostQuotes ? round.values() : shown;
    }

    public boolean isEmpty() {
        return bySource.isEmpty();
    }

    /** A sentence for each source of sigma, so that none is credited with another's prices. */
    public String inWords() {
        return bySource.entrySet().stream()
                .map(source -> inWords(source.getKey(), source.getValue()))
                .collect(Collectors.joining(" "));
    }

    private static String inWords(PriceSource source, Comparisons counts) {
        // Rounded down, so that 100% means all.
        return "With sigma from " + source.inSentence() + ", the price lay between the bid and the ask in "
                + 100 * counts.inside / counts.all + "% of " + Numbers.count(counts.all, "comparison")
                + (source == PriceSource.OWN_QUOTE ? ", which tests no model." : ".");
    }
}
