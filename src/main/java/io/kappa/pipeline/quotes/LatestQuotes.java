package io.kappa.pipeline.quotes;

import io.kappa.pipeline.Contract;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.contracts.ContractRegistry;
import io.kappa.pipeline.quotes.QuoteChain.Series;
import io.kappa.pipeline.state.ChangedParts;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Keeps one quote for each live contract that has any, each stored as a part, and gives them out as a {@link QuoteChain}. */
final class LatestQuotes {
    static final String PREFIX = "quote/";

    private final ChangedParts changed;
    private final Map<String, ContractQuote> byId = new HashMap<>();
    private final Map<Series, NavigableMap<Contract, ContractQuote>> bySeries = new HashMap<>();

    /** The quotes whose spot is not yet known, oldest first. */
    private final NavigableSet<OptionQuote> awaitingSpot =
            new TreeSet<>(Comparator.comparingLong(OptionQuote::timeMicros).thenComparing(OptionQuote::contractId));

    private QuoteChain chain = QuoteChain.EMPTY;
    private final Set<Series> changedSinceChain = new HashSet<>();

    /** Stored quotes, until their contracts have been restored too. */
    private final Map<String, ByteBuffer> stored = new HashMap<>();

    LatestQuotes(ChangedParts changed) {
        this.changed = changed;
    }

    boolean isEmpty() {
        return byId.isEmpty();
    }

    @Nullable
    ContractQuote of(String contractId) {
        return byId.get(contractId);
    }

    /** A copy, in no set order. */
    List<ContractQuote> all() {
        return List.copyOf(byId.values());
    }

    /** It is the same object until there is a change. */
    QuoteChain chain() {
        if (!changedSinceChain.isEmpty()) {
            chain = chain.with(
                    changedSinceChain,
                    series ->
                            bySeries.containsKey(series) ? bySeries.get(series).values() : List.of());
            changedSinceChain.clear();
        }
        return chain;
    }

    /** The oldest quote before this time whose spot is not yet known, or null. */
    @Nullable
    ContractQuote awaitingSpotBefore(long timeMicros) {
        return awaitingSpot.isEmpty() || awaitingSpot.first().timeMicros() >= timeMicros
                ? null
                : byId.get(awaitingSpot.first().contractId());
    }

    void put(ContractQuote quoted) {
        index(quoted);
        changed.put(PREFIX + quoted.contract().id(), out -> {
            write(quoted.quote(), out).putDouble(quoted.spot());
            if (quoted.lastImplied() != null) {
                out.putDouble(quoted.lastImplied().sigmaPerSqrtSecond())
                        .putLong(quoted.lastImplied().quoteMicros());
            }
        });
    }

    void remove(String contractId) {
        ContractQuote old = byId.remove(contractId);
        if (old != null) {
            unindex(old);
            changed.delete(PREFIX + contractId);
        }
    }

    static ByteBuffer write(OptionQuote quote, ByteBuffer out) {
        return out.putLong(quote.timeMicros())
                .putDouble(Objects.requireNonNullElse(quote.bid(), 0.0))
                .putDouble(Objects.requireNonNullElse(quote.ask(), 0.0));
    }

    static OptionQuote read(String contractId, ByteBuffer in) {
        return new OptionQuote(contractId, in.getLong(), in.getDouble(), in.getDouble());
    }

    void restorePart(String name, ByteBuffer in) {
        stored.put(name.substring(PREFIX.length()), in);
    }

    void finishRestore(ContractRegistry contracts) {
        stored.forEach((id, in) -> index(new ContractQuote(
                contracts.get(id),
                read(id, in),
                in.getDouble(),
                in.hasRemaining() ? new ContractQuote.LastImplied(in.getDouble(), in.getLong()) : null)));
        stored.clear();
    }

    private void index(ContractQuote quoted) {
        ContractQuote old = byId.put(quoted.contract().id(), quoted);
        if (old != null) {
            unindex(old);
        }
        Series series = Series.of(quoted.contract());
        bySeries.computeIfAbsent(series, unused -> new TreeMap<>(QuoteChain.BY_STRIKE))
                .put(quoted.contract(), quoted);
        changedSinceChain.add(series);
        if (Double.isNaN(quoted.spot())) {
            awaitingSpot.add(quoted.quote());
        }
    }

    private void unindex(ContractQuote old) {
        Series series = Series.of(old.contract());
        bySeries.computeIfPresent(series, (unused, quotes) -> {
            quotes.remove(old.contract());
            return quotes.isEmpty() ? null : quotes;
        });
        changedSinceChain.add(series);
        awaitingSpot.remove(old.quote());
    }
}
