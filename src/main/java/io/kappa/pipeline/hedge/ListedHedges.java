package io.kappa.pipeline.hedge;

import io.kappa.model.PsiHedge;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.contracts.SuspectedSplits;
import io.kappa.pipeline.price.MarketSnapshot;
import io.kappa.pipeline.price.PricedContract;
import io.kappa.pipeline.quotes.ContractQuote;
import io.kappa.pipeline.quotes.QuoteChain.Series;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Chooses contracts' hedge instruments among the options that are quoted in one market. It ranks each expiry once. */
final class ListedHedges {
    final MarketSnapshot market;

    private final SuspectedSplits splits;
    private final Map<Series, List<Offer>> bestFirst = new HashMap<>();

    private record Offer(Contract contract, double delta, double spreadPerDelta, boolean canBeTraded) {}

    ListedHedges(MarketSnapshot market, SuspectedSplits splits) {
        this.market = market;
        this.splits = splits;
    }

    /** The held one while it has a market. Else the one with the least spread for its delta, of the nearest expiry that has any. */
    HedgeInstrument choose(PricedContract priced, @Nullable HedgeInstrument held) {
        Contract contract = priced.contract();
        ContractQuote current = null;
        if (held != null && allows(contract, held.expiry())) {
            if (held.contractId() != null && splits.isInDoubt(held.contractId())) {
                return held; // Its listing has yet to get the new terms.
            }
            current = held.quoteIn(market.quotes(), contract);
        }
        if (current != null && market.quoteRule().wasQuotedLately(current) && serves(offer(current), priced)) {
            return HedgeInstrument.listedAs(current.contract());
        }
        for (Series series = new Series(contract.type(), contract.secondaryExpiry());
                series != null && allows(contract, series.expiry());
                series = market.quotes().after(series)) {
            for (Offer offer : bestFirst.computeIfAbsent(series, this::rank)) {
                // A hedge is given up only for one that can be traded now.
                if (serves(offer, priced)
                        && (offer.canBeTraded() || current == null)
                        && !splits.isInDoubt(offer.contract().id())) {
                    return HedgeInstrument.listedAs(offer.contract());
                }
            }
        }
        // A listed option that has lost its market is still better than one that was never listed.
        return current != null ? HedgeInstrument.listedAs(current.contract()) : HedgeInstrument.namedBy(contract);
    }

    private static boolean allows(Contract contract, Instant expiry) {
        return contract.hedgeExpiry() == null
                ? !expiry.isBefore(contract.expiry())
                : expiry.equals(contract.hedgeExpiry());
    }

    private static boolean serves(Offer offer, PricedContract priced) {
        Contract contract = priced.contract();
        Contract other = offer.contract();
        return !(other.strike() == contract.strike() && other.expiry().equals(contract.expiry()))
                && HedgeInstrument.canHedge(other, contract)
                && offer.delta() > 0
                && Math.abs(priced.price().delta()) <= PsiHedge.MAX_PSI * offer.delta();
    }

    private List<Offer> rank(Series series) {
        List<Offer> offers = new ArrayList<>();
        for (ContractQuote quoted : market.quotes().in(series)) {
            if (market.quoteRule().wasQuotedLately(quoted) && market.quoteRule().isInUnitsOfSpot(quoted)) {
                offers.add(offer(quoted));
            }
        }
        offers.sort((one, other) -> one.canBeTraded() == other.canBeTraded()
                ? Double.compare(one.spreadPerDelta(), other.spreadPerDelta())
                : Boolean.compare(other.canBeTraded(), one.canBeTraded()));
        return offers;
    }

    private Offer offer(ContractQuote quoted) {
        double delta = Math.abs(market.valuer(quoted.contract()).value().delta());
        boolean canBeTraded = market.quoteRule().problem(quoted) == null;
        return new Offer(quoted.contract(), delta, (quoted.ask() - quoted.bid()) / delta, canBeTraded);
    }
}
