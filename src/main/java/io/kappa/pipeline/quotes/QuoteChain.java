package io.kappa.pipeline.quotes;

import io.kappa.model.OptionType;
import io.kappa.pipeline.Contract;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All of an underlying's latest quotes at one moment, by type, expiry and strike. Immutable. */
public final class QuoteChain {
    static final QuoteChain EMPTY = new QuoteChain(new TreeMap<>());

    static final Comparator<Contract> BY_STRIKE =
            Comparator.comparingDouble(Contract::strike).thenComparing(Contract::id);

    private final NavigableMap<Series, List<ContractQuote>> bySeries;

    /** The calls or the puts of one expiry. */
    public record Series(OptionType type, Instant expiry) implements Comparable<Series> {
        public static Series of(Contract contract) {
            return new Series(contract.type(), contract.expiry());
        }

        @Override
        public int compareTo(Series other) {
            return type == other.type ? expiry.compareTo(other.expiry) : type.compareTo(other.type);
        }
    }

    private QuoteChain(NavigableMap<Series, List<ContractQuote>> bySeries) {
        this.bySeries = bySeries;
    }

    /** A copy in which these series have other quotes, given by strike. It shares all the rest. */
    QuoteChain with(Collection<Series> changed, Function<Series, Collection<ContractQuote>> quotes) {
        NavigableMap<Series, List<ContractQuote>> copy = new TreeMap<>(bySeries);
        for (Series series : changed) {
            List<ContractQuote> byStrike = List.copyOf(quotes.apply(series));
            copy.compute(series, (unused, old) -> byStrike.isEmpty() ? null : byStrike);
        }
        return new QuoteChain(copy);
    }

    /** For quotes in units of the underlying. */
    QuoteChain inMoney(double latestSpot) {
        return with(
                bySeries.keySet(),
                series -> in(series).stream()
                        .map(quoted -> quoted.inMoney(latestSpot))
                        .toList());
    }

    public boolean isEmpty() {
        return bySeries.isEmpty();
    }

    /** By strike, and then by id. */
    public List<ContractQuote> in(Series series) {
        return bySeries.getOrDefault(series, List.of());
    }

    /** The calls, and then the puts. */
    public List<ContractQuote> of(Instant expiry) {
        return Stream.of(OptionType.values())
                .flatMap(type -> in(new Series(type, expiry)).stream())
                .toList();
    }

    public int count(Instant expiry) {
        return in(new Series(OptionType.CALL, expiry)).size()
                + in(new Series(OptionType.PUT, expiry)).size();
    }

    /** The contract of one of the quotes. */
    public Optional<Contract> any() {
        return isEmpty()
                ? Optional.empty()
                : Optional.of(bySeries.firstEntry().getValue().get(0).contract());
    }

    /** Nearest first. */
    public List<Instant> expiries() {
        return bySeries.keySet().stream()
                .map(Series::expiry)
                .distinct()
                .sorted()
                .toList();
    }

    /** Those of a series from this strike up. */
    public List<ContractQuote> from(Series series, double strike) {
        List<ContractQuote> all = in(series);
        int low = 0;
        int high = all.size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (all.get(middle).contract().strike() < strike) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return all.subList(low, all.size());
    }

    /** Null unless a contract with this id and these terms has a quote. */
    public @Nullable ContractQuote of(Contract contract) {
        if (isEmpty()) {
            return null;
        }
        for (ContractQuote quoted : from(Series.of(contract), contract.strike())) {
            int order = BY_STRIKE.compare(quoted.contract(), contract);
            if (order >= 0) {
                return order == 0 ? quoted : null;
            }
        }
        return null;
    }

    /** The next expiry that has quotes of the same type, or null. */
    public @Nullable Series after(Series series) {
        Series next = bySeries.higherKey(series);
        return next == null || next.type() != series.type() ? null : next;
    }
}
