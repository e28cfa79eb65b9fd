package io.kappa.pipeline.price;

import io.kappa.model.OptionType;
import io.kappa.model.PsiHedge;
import io.kappa.pipeline.Contract;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Chooses a contract's secondary option among those that are quoted at one moment. */
final class ListedHedges {
    private final QuoteRule rule;
    private final LatestQuotes quotes;
    private final SuspectedSplits doubts;
    private final ToDoubleFunction<Contract> deltas;
    private final Map<Shelf, List<Offer>> bestFirst = new HashMap<>();

    private record Shelf(OptionType type, Instant expiry) {}

    private record Offer(Contract contract, double delta, double spreadPerDelta, boolean canBeTraded) {}

    ListedHedges(QuoteRule rule, LatestQuotes quotes, SuspectedSplits doubts, ToDoubleFunction<Contract> deltas) {
        this.rule = rule;
        this.quotes = quotes;
        this.doubts = doubts;
        this.deltas = deltas;
    }

    /** The held one while it has a market. Else the one with the least spread for its delta, of the nearest expiry that has any. */
    HedgeInstrument choose(Contract contract, @Nullable HedgeInstrument held) {
        if (held != null
                && held.contractId() != null
                && doubts.holds(held.contractId())
                && allows(contract, held.expiry())) {
            return held; // Its listing has yet to get the new terms.
        }
        double delta = delta(contract);
        ContractQuote current =
                held == null || !allows(contract, held.expiry()) ? null : quotes.ofSecondary(contract, held);
        if (current != null && rule.wasQuotedLately(current) && serves(offer(current), contract, delta)) {
            return HedgeInstrument.listedAs(current.contract());
        }
        for (Instant expiry = contract.secondaryExpiry();
                expiry != null && allows(contract, expiry);
                expiry = quotes.expiryAfter(contract.type(), expiry)) {
            for (Offer offer : bestFirst.computeIfAbsent(new Shelf(contract.type(), expiry), this::rank)) {
                // A hedge is given up only for one that can be traded now.
                if (serves(offer, contract, delta) && (offer.canBeTraded() || current == null)) {
                    return HedgeInstrument.listedAs(offer.contract());
                }
            }
        }
        // A listed option that has lost its market is still better than one that was never listed.
        return current != null ? HedgeInstrument.listedAs(current.contract()) : HedgeInstrument.of(contract);
    }

    private static boolean allows(Contract contract, Instant expiry) {
        return contract.hedgeExpiry() == null
                ? !expiry.isBefore(contract.expiry())
                : expiry.equals(contract.hedgeExpiry());
    }

    private static boolean serves(Offer offer, Contract contract, double delta) {
        Contract other = offer.contract();
        return !(other.strike() == contract.strike() && other.expiry().equals(contract.expiry()))
                && LatestQuotes.canHedge(other, contract)
                && offer.delta() > 0
                && delta <= PsiHedge.MAX_PSI * offer.delta();
    }

    private List<Offer> rank(Shelf shelf) {
        return quotes.at(shelf.type(), shelf.expiry()).stream()
                .filter(quoted -> rule.wasQuotedLately(quoted)
                        && !doubts.holds(quoted.contract().id()))
                .map(this::offer)
                .sorted(Comparator.comparing((Offer offer) -> !offer.canBeTraded())
                        .thenComparingDouble(Offer::spreadPerDelta))
                .toList();
    }

    private Offer offer(ContractQuote quoted) {
        double delta = delta(quoted.contract());
        return new Offer(quoted.contract(), delta, (quoted.ask() - quoted.bid()) / delta, rule.problem(quoted) == null);
    }

    private double delta(Contract contract) {
        return Math.abs(deltas.applyAsDouble(contract));
    }
}
