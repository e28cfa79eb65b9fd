package io.kappa.pipeline.price;

import io.kappa.calendar.TradingCalendar;
import io.kappa.model.OptionType;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.fields.Checks;
import io.kappa.pipeline.state.ChangedParts;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The latest quote of each live contract that has one, by id and by terms. Each is stored as a part. */
final class LatestQuotes {
    static final String PREFIX = "quote/";

    /** A quote that lies this much trading time ahead of all else has a wrong time, and must not shut out later ones. */
    private static final double WRONG_TIME_SECONDS = 30 * 60;

    final LastImpliedSigmas lastSigmas;

    private final TradingCalendar calendar;
    private final ChangedParts changed;
    private final Map<String, ContractQuote> byId = new HashMap<>();
    private final NavigableMap<Listing, ContractQuote> listed = new TreeMap<>(Listing.ORDER);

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

    LatestQuotes(TradingCalendar calendar, ChangedParts changed) {
        this.calendar = calendar;
        lastSigmas = new LastImpliedSigmas(calendar, changed);
        this.changed = changed;
    }

    boolean isEmpty() {
        return byId.isEmpty();
    }

    @Nullable
    ContractQuote of(String id) {
        return byId.get(id);
    }

    Collection<ContractQuote> all() {
        return listed.values();
    }

    /** By strike. */
    Collection<ContractQuote> at(OptionType type, Instant expiry) {
        return between(type, expiry, 0, Double.MAX_VALUE);
    }

    /** The quote of a contract's secondary option: that of its id, or else the first on the same terms. */
    @Nullable
    ContractQuote ofSecondary(Contract contract, HedgeInstrument secondary) {
        if (isEmpty()) {
            return null;
        }
        ContractQuote named = secondary.contractId() == null ? null : byId.get(secondary.contractId());
        if (named != null
                && canHedge(named.contract(), contract)
                && secondary.isSameOptionAs(HedgeInstrument.listedAs(named.contract()))) {
            return named;
        }
        double strike = secondary.strike();
        return between(contract.type(), secondary.expiry(), strike, Math.nextUp(strike)).stream()
                .filter(quoted -> canHedge(quoted.contract(), contract))
                .findFirst()
                .orElse(null);
    }

    /** A secondary option has its contract's type, style and multiplier. */
    static boolean canHedge(Contract listed, Contract contract) {
        return listed.type() == contract.type()
                && listed.style() == contract.style()
                && Checks.areNearlyEqual(listed.multiplier(), contract.multiplier());
    }

    private Collection<ContractQuote> between(OptionType type, Instant expiry, double from, double before) {
        return listed.subMap(new Listing(type, expiry, from, ""), new Listing(type, expiry, before, ""))
                .values();
    }

    /** The next expiry that has quotes of this type. */
    @Nullable
    Instant expiryAfter(OptionType type, Instant expiry) {
        Listing next = listed.higherKey(new Listing(type, expiry, Double.MAX_VALUE, ""));
        return next == null || next.type() != type ? null : next.expiry();
    }

    /** Keeps the quote unless the contract has it already, or a newer one. Says whether it did. */
    boolean offer(ContractQuote offered, long nowMicros) {
        ContractQuote kept = byId.get(offered.contract().id());
        if (kept != null && (kept.quote().equals(offered.quote()) || outranks(kept, offered, nowMicros))) {
            return false;
        }
        put(offered);
        return true;
    }

    private boolean outranks(ContractQuote kept, ContractQuote offered, long nowMicros) {
        long keptMicros = kept.quote().timeMicros();
        long offeredMicros = offered.quote().timeMicros();
        if (keptMicros <= offeredMicros) {
            return false;
        }
        boolean hasWrongTime = nowMicros != Long.MIN_VALUE
                && calendar.tradingSecondsBetween(offeredMicros, nowMicros) < WRONG_TIME_SECONDS
                && calendar.tradingSecondsBetween(Math.max(nowMicros, offeredMicros), keptMicros) >= WRONG_TIME_SECONDS;
        return !hasWrongTime;
    }

    private void put(ContractQuote quoted) {
        index(quoted);
        changed.put(
                PREFIX + quoted.contract().id(),
                out -> write(quoted.quote(), out).putDouble(quoted.spot()));
    }

    static ByteBuffer write(OptionQuote quote, ByteBuffer out) {
        return out.putLong(quote.timeMicros())
                .putDouble(Objects.requireNonNullElse(quote.bid(), 0.0))
                .putDouble(Objects.requireNonNullElse(quote.ask(), 0.0));
    }

    static OptionQuote read(String contractId, ByteBuffer in) {
        return new OptionQuote(contractId, in.getLong(), in.getDouble(), in.getDouble());
    }

    /**
     * Gives the spot to the quotes before this time, when a tick of this time replaces it. A quote that came after a
     * break, and before any tick, takes the next spot instead.
     */
    void settleBefore(long timeMicros, long spotMicros, double spot, double nextSpot) {
        while (!unsettled.isEmpty() && unsettled.first().timeMicros() < timeMicros) {
            ContractQuote quoted =
                    Objects.requireNonNull(byId.get(unsettled.first().contractId()));
            boolean followsSpot =
                    QuoteRule.inOneStretch(calendar, spotMicros, quoted.quote().timeMicros());
            put(new ContractQuote(quoted.contract(), quoted.quote(), followsSpot ? spot : nextSpot));
        }
    }

    /** Drops the quotes whose time a reset has shown to be wrong. */
    void removeAfter(long timeMicros) {
        List.copyOf(byId.values()).stream()
                .filter(quoted -> quoted.quote().timeMicros() > timeMicros)
                .forEach(quoted -> remove(quoted.contract().id()));
    }

    /** Whether a quote for one of these contracts is also one for the other. */
    static boolean areListedAlike(Contract one, Contract other) {
        return Listing.of(one).equals(Listing.of(other));
    }

    /** A quote outlives a change of anything but what is quoted. */
    void onChange(Contract contract) {
        ContractQuote quoted = byId.get(contract.id());
        if (quoted != null && areListedAlike(quoted.contract(), contract)) {
            index(new ContractQuote(contract, quoted.quote(), quoted.spot()));
        } else {
            remove(contract.id());
        }
    }

    /** Gives a quote its contract's new terms, and new units too if it has the old ones. */
    void restate(Contract contract, Restatement change, Predicate<ContractQuote> hasOldUnits) {
        ContractQuote quoted = byId.get(contract.id());
        if (quoted == null) {
            return;
        }
        OptionQuote quote = quoted.quote();
        if (hasOldUnits.test(quoted)) {
            OptionQuote restated = new OptionQuote(
                    contract.id(), quote.timeMicros(), change.premium(quote.bid()), change.premium(quote.ask()));
            put(new ContractQuote(contract, restated, change.spot(quoted.spot())));
        } else {
            index(new ContractQuote(contract, quote, quoted.spot()));
        }
    }

    void remove(String id) {
        if (unindex(id)) {
            changed.delete(PREFIX + id);
            lastSigmas.remove(id);
        }
    }

    void restorePart(String name, ByteBuffer in) {
        restoredSpots.put(read(name.substring(PREFIX.length()), in), in.getDouble());
    }

    /** Call once the contracts are restored too. */
    void finishRestore(ContractRegistry book) {
        restoredSpots.forEach((quote, spot) ->
                index(new ContractQuote(Objects.requireNonNull(book.find(quote.contractId())), quote, spot)));
        restoredSpots.clear();
    }

    private void index(ContractQuote quoted) {
        unindex(quoted.contract().id());
        byId.put(quoted.contract().id(), quoted);
        listed.put(Listing.of(quoted.contract()), quoted);
        if (Double.isNaN(quoted.spot())) {
            unsettled.add(quoted.quote());
        }
    }

    private boolean unindex(String id) {
        ContractQuote old = byId.remove(id);
        if (old != null) {
            listed.remove(Listing.of(old.contract()));
            unsettled.remove(old.quote());
        }
        return old != null;
    }
}
