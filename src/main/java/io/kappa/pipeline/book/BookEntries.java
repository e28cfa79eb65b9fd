package io.kappa.pipeline.book;

import io.kappa.model.PsiHedge;
import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractState;
import io.kappa.pipeline.OptionPrice;
import io.kappa.pipeline.fields.Components;
import io.kappa.pipeline.price.MarketSnapshot;
import io.kappa.pipeline.price.PricedContract;
import io.kappa.pipeline.price.Pricing;
import io.kappa.pipeline.price.QuoteFigures;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes a contract's entry in the book. */
final class BookEntries {
    private static final Components<BookEntry> FIELDS = new Components<>(BookEntry.class);
    private static final String NO_PRICE =
            "There is no price until the underlying has a spot and a usable fit, or a starting sigma.";

    private BookEntries() {}

    static BookEntry priced(PricedContract priced, BookHedge hedge, boolean isStale, List<String> warnings) {
        Contract contract = priced.contract();
        OptionPrice price = priced.price();
        MarketSnapshot market = priced.market();
        Pricing pricing = priced.pricing();
        Pricing modelled = market.modelled(contract);
        QuoteFigures quote = market.quoteFigures(priced, modelled);
        return new BookEntry(
                price.contractId(),
                price.underlying(),
                price.time(),
                price.state(),
                isStale,
                warnings,
                price.type(),
                price.strike(),
                price.expiry(),
                price.position(),
                price.spot(),
                price.spotTime(),
                price.price(),
                price.blackScholesPrice(),
                price.delta(),
                price.gamma(),
                price.vegaPerPoint(),
                price.thetaPerDay(),
                price.rhoPerPoint(),
                price.alphaPerSecond(),
                0 + price.position() * price.price() * contract.multiplier(),
                market.annualSigma(pricing),
                pricing.source(),
                price.sigmaPerSqrtSecond(),
                price.tauSeconds(),
                price.tradingSecondsToExpiry(),
                price.overnightVarianceToExpiry(),
                price.calibrationTime(),
                price.provisional(),
                hedge.secondary().strike(),
                hedge.secondary().expiry(),
                psi(hedge.now()),
                hedge.targetQuantity(),
                market.fairSpot(),
                hedge.givenVelocity().price(),
                psi(hedge.givenVelocity()),
                contract.style(),
                contract.underlyingKind(),
                contract.multiplier(),
                market.earlyExercisePremium(priced),
                market.isBestExercised(priced),
                market.annualSigma(modelled),
                pricing.isFromSmile(),
                quote.bid(),
                quote.ask(),
                quote.quoteTime(),
                quote.quoteProblem(),
                quote.impliedSigma(),
                quote.bidSigma(),
                quote.askSigma(),
                quote.impliedVolatility(),
                quote.impliedTauSeconds(),
                quote.edge(),
                hedge.listed() == null ? null : hedge.listed().contractId(),
                hedge.nextTrade(),
                hedge.nextTradeCost(contract.multiplier()));
    }

    static BookEntry unpriced(Contract contract, ContractState state, double targetQuantity) {
        Map<String, Object> known = Map.ofEntries(
                Map.entry("contractId", contract.id()),
                Map.entry("underlying", contract.underlying()),
                Map.entry("state", state),
                Map.entry("stale", false),
                Map.entry("warnings", List.of(NO_PRICE)),
                Map.entry("type", contract.type()),
                Map.entry("strike", contract.strike()),
                Map.entry("expiry", contract.expiry()),
                Map.entry("position", contract.position()),
                Map.entry("provisional", false),
                Map.entry("hedgeStrike", contract.secondaryStrike()),
                Map.entry("hedgeExpiry", contract.secondaryExpiry()),
                Map.entry("targetQuantity", targetQuantity),
                Map.entry("style", contract.style()),
                Map.entry("underlyingKind", contract.underlyingKind()),
                Map.entry("multiplier", contract.multiplier()),
                Map.entry("exerciseNow", false),
                Map.entry("fromSmile", false));
        return FIELDS.create(known::get);
    }

    private static @Nullable Double psi(PsiHedge hedge) {
        return hedge.psi().isPresent() ? hedge.psi().getAsDouble() : null;
    }
}
