package io.kappa.pipeline.price;

import io.kappa.model.OptionType;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.state.ChangedParts;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The latest quote of each live contract that has one, by id and by terms. Each is stored as a part. */
final class QuoteBook {
    static final String PREFIX = "quote/";

    private final ChangedParts changed;
    private final Map<String, Quoted> byId = new HashMap<>();
    private final NavigableMap<Listing, Quoted> listed = new TreeMap<>(Listing.ORDER);

    /** The quotes whose spot is not yet known, oldest first. */
    private final NavigableSet<OptionQuote> unsettled =
            new TreeSet<>(Comparator.comparingLong(OptionQuote::timeMicros).thenComparing(OptionQuote::contractId));

    private final Map<OptionQuote, Double> restoredSpots = new HashMap<>();

    private record Listing(OptionType type, Instant expiry, double strike, String id) {
        static final Comparator<Listing> ORDER = Comparator.comparing(Listing::type)
                .thenComparing(Listing::expiry)
                .thenComparingDouble(Listing::strike)
                .thenComparing(Listing::id);

        static Listing of(Contract contract) {
            return new Listing(contract.type(), contract.expiry(), contract.strike(), contract.id());
        }
    }

    QuoteBook(ChangedParts changed) {
        this.changed = changed;
    }

    boolean isEmpty() {
        return byId.isEmpty();
    }

    @Nullable
    Quoted of(String id) {
        return byId.get(id);
    }

    /** By strike. */
    Collection<Quoted> at(OptionType type, Instant expiry) {
        return between(type, expiry, 0, Double.MAX_VALUE);
    }

    /** The first of those with these terms. */
    @Nullable
    Quoted at(OptionType type, Instant expiry, double strike) {
        return isEmpty()
                ? null
                : between(type, expiry, strike, Math.nextUp(strike)).stream()
                        .findFirst()
                        .orElse(null);
    }

    private Collection<Quoted> between(OptionType type, Instant expiry, double from, double before) {
        return listed.subMap(new Listing(type, expiry, from, ""), new Listing(type, expiry, before, ""))
                .values();
    }

    /** The next expiry that has quotes of this type. */
    @Nullable
    Instant expiryAfter(OptionType type, Instant expiry) {
        Listing next = listed.higherKey(new Listing(type, expiry, Double.MAX_VALUE, ""));
        return next == null || next.type() != type ? null : next.expiry();
    }

    void put(Quoted quoted) {
        index(quoted);
        OptionQuote quote = quoted.quote();
        changed.put(
                PREFIX + quote.contractId(),
                out -> out.putLong(quote.timeMicros())
                        .putDouble(Objects.requireNonNullElse(quote.bid(), 0.0))
                        .putDouble(Objects.requireNonNullElse(quote.ask(), 0.0))
                        .putDouble(quoted.spot()));
    }

    /** Gives the spot to the quotes before this time, when a tick of this time replaces it. */
    void settleBefore(long timeMicros, double spot) {
        while (!unsettled.isEmpty() && unsettled.first().timeMicros() < timeMicros) {
            Quoted quoted = Objects.requireNonNull(byId.get(unsettled.first().contractId()));
            put(new Quoted(quoted.contract(), quoted.quote(), spot));
        }
    }

    /** A quote outlives a change of anything but what is quoted. */
    void onChange(Contract contract) {
        Quoted quoted = byId.get(contract.id());
        if (quoted != null && Listing.of(quoted.contract()).equals(Listing.of(contract))) {
            index(new Quoted(contract, quoted.quote(), quoted.spot()));
        } else {
            remove(contract.id());
        }
    }

    /** For a contract as the action leaves it. */
    void restate(Contract contract, InstrumentAction action) {
        Quoted quoted = byId.get(contract.id());
        if (quoted == null) {
            return;
        }
        OptionQuote quote = quoted.quote();
        double ratio = action.type() == InstrumentAction.Type.SPLIT && quote.timeMicros() < action.atMicros()
                ? action.value()
                : 1;
        put(new Quoted(
                contract,
                new OptionQuote(
                        contract.id(),
                        quote.timeMicros(),
                        quote.bid() == null ? null : quote.bid() / ratio,
                        quote.ask() == null ? null : quote.ask() / ratio),
                quote.timeMicros() < action.atMicros() ? action.restate(quoted.spot()) : quoted.spot()));
    }

    void remove(String id) {
        if (unindex(id)) {
            changed.delete(PREFIX + id);
        }
    }

    void restorePart(String name, ByteBuffer in) {
        restoredSpots.put(
                new OptionQuote(name.substring(PREFIX.length()), in.getLong(), in.getDouble(), in.getDouble()),
                in.getDouble());
    }

    /** Call once the contracts are restored too. */
    void finishRestore(ContractBook book) {
        restoredSpots.forEach(
                (quote, spot) -> index(new Quoted(Objects.requireNonNull(book.find(quote.contractId())), quote, spot)));
        restoredSpots.clear();
    }

    private void index(Quoted quoted) {
        unindex(quoted.contract().id());
        byId.put(quoted.contract().id(), quoted);
        listed.put(Listing.of(quoted.contract()), quoted);
        if (Double.isNaN(quoted.spot())) {
            unsettled.add(quoted.quote());
        }
    }

    private boolean unindex(String id) {
        Quoted old = byId.remove(id);
        if (old != null) {
            listed.remove(Listing.of(old.contract()));
            unsettled.remove(old.quote());
        }
        return old != null;
    }
}
