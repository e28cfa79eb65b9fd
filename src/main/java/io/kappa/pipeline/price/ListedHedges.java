package io.kappa.pipeline.price;

import io.kappa.calendar.TradingCalendar;
import io.kappa.model.OptionType;
import io.kappa.model.PsiHedge;
import io.kappa.pipeline.Contract;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Chooses a contract's secondary option among those that are quoted at one moment. */
final class ListedHedges {
    private final Moment now;
    private final TradingCalendar calendar;
    private final QuoteBook quotes;
    private final Sigmas sigmas;
    private final Map<Shelf, List<Offer>> cheapestFirst = new HashMap<>();

    private record Shelf(OptionType type, Instant expiry) {}

    private record Offer(Contract contract, double delta, double spreadPerDelta) {}

    ListedHedges(Moment now, TradingCalendar calendar, QuoteBook quotes, Sigmas sigmas) {
        this.now = now;
        this.calendar = calendar;
        this.quotes = quotes;
        this.sigmas = sigmas;
    }

    /** The held one while it is usable. Else the one with the least spread for its delta, of the nearest expiry that has any. */
    Secondary choose(Contract contract, @Nullable Secondary held) {
        double delta = delta(contract);
        Quoted current = held == null || !allows(contract, held.expiry())
                ? null
                : quotes.at(contract.type(), held.expiry(), held.strike());
        if (held != null && current != null && hasMarket(current) && serves(offer(current), contract, delta)) {
            return held;
        }
        for (Instant expiry = contract.secondaryExpiry();
                expiry != null && allows(contract, expiry);
                expiry = quotes.expiryAfter(contract.type(), expiry)) {
            for (Offer offer : cheapestFirst.computeIfAbsent(new Shelf(contract.type(), expiry), this::rank)) {
                if (serves(offer, contract, delta)) {
                    return new Secondary(offer.contract().strike(), expiry);
                }
            }
        }
        // A listed option that has lost its market is still better than one that was never listed.
        return held != null && current != null ? held : Secondary.of(contract);
    }

    private static boolean allows(Contract contract, Instant expiry) {
        return contract.hedgeExpiry() == null
                ? !expiry.isBefore(contract.expiry())
                : expiry.equals(contract.hedgeExpiry());
    }

    private static boolean serves(Offer offer, Contract contract, double delta) {
        Contract other = offer.contract();
        return !(other.strike() == contract.strike() && other.expiry().equals(contract.expiry()))
                && other.style() == contract.style()
                && other.multiplier() == contract.multiplier()
                && offer.delta() > 0
                && delta <= PsiHedge.MAX_PSI * offer.delta();
    }

    private List<Offer> rank(Shelf shelf) {
        return quotes.at(shelf.type(), shelf.expiry()).stream()
                .filter(this::hasMarket)
                .map(this::offer)
                .sorted(Comparator.comparingDouble(Offer::spreadPerDelta))
                .toList();
    }

    private boolean hasMarket(Quoted quoted) {
        return quoted.problem(calendar, now.timeMicros()) == null;
    }

    private Offer offer(Quoted quoted) {
        double delta = delta(quoted.contract());
        return new Offer(quoted.contract(), delta, (quoted.ask() - quoted.bid()) / delta);
    }

    private double delta(Contract contract) {
        return Math.abs(sigmas.of(contract)
                .pricer()
                .value(contract.type(), now.spot(), contract.strike())
                .delta());
    }
}
