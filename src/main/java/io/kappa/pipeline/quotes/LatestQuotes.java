package io.kappa.pipeline.quotes;

import io.kappa.pipeline.Contract;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.contracts.ContractRegistry;
import io.kappa.pipeline.quotes.QuoteChain.Series;
import io.kappa.pipeline.state.ChangedParts;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one quote for each live contract that has any, each stored as a part, and gives them out as a {@link QuoteChain}.
 * Quotes far outnumber all other input, so a new one only takes the place of the last in its contract's slot.
 */
final class LatestQuotes {
    static final String PREFIX = "quote/";

    private static final Comparator<Slot> BY_STRIKE =
            Comparator.comparing(slot -> slot.quoted.contract(), QuoteChain.BY_STRIKE);

    private final ChangedParts changed;
    private final Map<String, Slot> byId = new HashMap<>();
    private final Map<Series, List<Slot>> bySeries = new HashMap<>();

    /** Has every slot whose quote's spot is not yet known, at that quote's time or an earlier one. */
    private final Queue<Slot> awaitingSpot = new PriorityQueue<>(Comparator.comparingLong(slot -> slot.queuedMicros));

    private QuoteChain chain = QuoteChain.EMPTY;
    private final Set<Series> changedSinceChain = new HashSet<>();

    /** Stored quotes, until their contracts have been restored too. */
    private final Map<String, ByteBuffer> stored = new HashMap<>();

    /** As a consumer, it writes its part. */
    private static final class Slot implements Consumer<ByteBuffer> {
        static final long NOT_QUEUED = Long.MAX_VALUE;

        final String partName;
        final Series series;
        ContractQuote quoted;
        long queuedMicros = NOT_QUEUED;

        Slot(ContractQuote quoted) {
            this.quoted = quoted;
            partName = PREFIX + quoted.contract().id();
            series = Series.of(quoted.contract());
        }

        boolean hasPlaceOf(Contract contract) {
            return series.type() == contract.type()
                    && series.expiry().equals(contract.expiry())
                    && quoted.contract().strike() == contract.strike();
        }

        @Override
        public void accept(ByteBuffer out) {
            write(quoted.quote(), out).putDouble(quoted.spot());
            if (quoted.lastImplied() != null) {
                out.putDouble(quoted.lastImplied().sigmaPerSqrtSecond())
                        .putLong(quoted.lastImplied().quoteMicros());
            }
        }
    }

    LatestQuotes(ChangedParts changed) {
        this.changed = changed;
    }

    boolean isEmpty() {
        return byId.isEmpty();
    }

    @Nullable
    ContractQuote of(String contractId) {
        Slot slot = byId.get(contractId);
        return slot == null ? null : slot.quoted;
    }

    /** A copy, in no set order. */
    List<ContractQuote> all() {
        return quotesIn(byId.values());
    }

    /** It is the same object until there is a change. */
    QuoteChain chain() {
        if (!changedSinceChain.isEmpty()) {
            chain = chain.with(changedSinceChain, series -> quotesIn(bySeries.getOrDefault(series, List.of())));
            changedSinceChain.clear();
        }
        return chain;
    }

    private static List<ContractQuote> quotesIn(Collection<Slot> slots) {
        List<ContractQuote> quotes = new ArrayList<>(slots.size());
        slots.forEach(slot -> quotes.add(slot.quoted));
        return quotes;
    }

    /** A quote before this time whose spot is not yet known, or null. The caller gives it its spot. */
    @Nullable
    ContractQuote takeAwaitingSpotBefore(long timeMicros) {
        while (!awaitingSpot.isEmpty() && awaitingSpot.element().queuedMicros < timeMicros) {
            Slot slot = awaitingSpot.remove();
            slot.queuedMicros = Slot.NOT_QUEUED;
            if (Double.isNaN(slot.quoted.spot()) && slot.quoted.quote().timeMicros() < timeMicros) {
                return slot.quoted;
            }
            queueIfAwaitingSpot(slot);
        }
        return null;
    }

    void put(ContractQuote quoted) {
        Slot slot = index(quoted);
        changed.put(slot.partName, slot);
    }

    void remove(String contractId) {
        Slot old = byId.remove(contractId);
        if (old != null) {
            unindex(old);
            changed.delete(old.partName);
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

    private Slot index(ContractQuote quoted) {
        Slot slot = byId.get(quoted.contract().id());
        if (slot != null && slot.hasPlaceOf(quoted.contract())) {
            slot.quoted = quoted;
        } else {
            if (slot != null) {
                unindex(slot);
            }
            slot = new Slot(quoted);
            byId.put(quoted.contract().id(), slot);
            List<Slot> byStrike = bySeries.computeIfAbsent(slot.series, unused -> new ArrayList<>());
            byStrike.add(-1 - Collections.binarySearch(byStrike, slot, BY_STRIKE), slot);
        }
        changedSinceChain.add(slot.series);
        queueIfAwaitingSpot(slot);
        return slot;
    }

    private void queueIfAwaitingSpot(Slot slot) {
        if (Double.isNaN(slot.quoted.spot()) && slot.quoted.quote().timeMicros() < slot.queuedMicros) {
            dequeue(slot);
            slot.queuedMicros = slot.quoted.quote().timeMicros();
            awaitingSpot.add(slot);
        }
    }

    private void dequeue(Slot slot) {
        if (slot.queuedMicros != Slot.NOT_QUEUED) {
            awaitingSpot.remove(slot);
        }
    }

    private void unindex(Slot old) {
        bySeries.computeIfPresent(old.series, (unused, byStrike) -> {
            byStrike.remove(old);
            return byStrike.isEmpty() ? null : byStrike;
        });
        changedSinceChain.add(old.series);
        dequeue(old);
    }
}
