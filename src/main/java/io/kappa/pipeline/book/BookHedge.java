package io.kappa.pipeline.book;

import io.kappa.model.PsiHedge;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.HedgeSignal;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.hedge.HedgeStage;
import io.kappa.pipeline.price.HedgeInstrument;
import io.kappa.pipeline.price.MarketSnapshot;
import io.kappa.pipeline.price.PricedContract;
import org.jspecify.annotations.Nullable;

/**
 * A contract's hedge as the book shows it.
 *
 * @param listed the secondary option's quote, if it is listed
 * @param nextTrade the trade of the signal that the entry goes with; else the one that would restore the hedge now
 */
record BookHedge(
        HedgeInstrument secondary,
        PsiHedge now,
        PsiHedge givenVelocity,
        double targetQuantity,
        @Nullable OptionQuote listed,
        @Nullable Double nextTrade) {
    static BookHedge of(PricedContract priced, HedgeStage hedges, @Nullable HedgeSignal signal) {
        Contract contract = priced.contract();
        MarketSnapshot market = priced.market();
        HedgeInstrument held = hedges.secondary(contract);
        if (held == null && signal != null) {
            held = new HedgeInstrument(signal.hedgeStrike(), signal.hedgeExpiry(), null);
        }
        HedgeInstrument secondary =
                held == null || held.expiry().isBefore(contract.expiry()) ? market.secondary(contract, null) : held;
        PsiHedge now = market.hedge(contract, secondary);
        double target = hedges.quantity(contract);
        Double trade = null;
        if (signal != null) {
            trade = signal.tradeQuantity();
        } else if (now.psi().isPresent() && !priced.isInDoubt()) {
            trade = 0 - contract.position() * now.psi().getAsDouble() - target;
        }
        return new BookHedge(
                secondary,
                now,
                market.hedgeGivenVelocity(contract, secondary).orElse(now),
                target,
                market.quoteOf(contract, secondary),
                trade);
    }

    /** At the ask for a purchase. A sale, at the bid, has a negative cost. */
    @Nullable
    Double nextTradeCost(double multiplier) {
        if (listed == null || nextTrade == null) {
            return null;
        }
        Double price = nextTrade > 0 ? listed.ask() : listed.bid();
        return price == null ? null : 0 + nextTrade * price * multiplier;
    }
}
