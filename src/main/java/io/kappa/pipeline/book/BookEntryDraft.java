package io.kappa.pipeline.book;

import io.kappa.model.ExerciseStyle;
import io.kappa.model.OptionType;
import io.kappa.model.PsiHedge;
import io.kappa.model.UnderlyingKind;
import io.kappa.pipeline.BookEntry;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractState;
import io.kappa.pipeline.Forecast;
import io.kappa.pipeline.OptionPrice;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.hedge.HedgeStatus;
import io.kappa.pipeline.price.MarketSnapshot;
import io.kappa.pipeline.price.PricedContract;
import io.kappa.pipeline.price.QuoteFigures;
import io.kappa.pipeline.price.SigmaChoice;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A {@link BookEntry} in the making. Its fields have the names of the entry's components, and a test holds that each
 * arrives under its own name. What is not set stays null, false or 0.
 */
final class BookEntryDraft {
    final String contractId;
    final String underlying;

    @Nullable
    Instant time;

    final ContractState state;
    boolean stale;
    List<String> warnings = List.of();
    final OptionType type;
    final double strike;
    final Instant expiry;
    final double position;

    @Nullable
    Double spot;

    @Nullable
    Instant spotTime;

    @Nullable
    Double price;

    @Nullable
    Double blackScholesPrice;

    @Nullable
    Double delta;

    @Nullable
    Double gamma;

    @Nullable
    Double vegaPerPoint;

    @Nullable
    Double thetaPerDay;

    @Nullable
    Double rhoPerPoint;

    @Nullable
    Double alphaPerSecond;

    @Nullable
    Double value;

    @Nullable
    Double sigma;

    Forecast.@Nullable Source source;

    @Nullable
    Double sigmaPerSqrtSecond;

    @Nullable
    Double tauSeconds;

    @Nullable
    Double tradingSecondsToExpiry;

    @Nullable
    Double overnightVarianceToExpiry;

    @Nullable
    Instant calibrationTime;

    boolean provisional;
    double hedgeStrike;
    Instant hedgeExpiry;

    @Nullable
    Double psi;

    double targetQuantity;

    @Nullable
    Double fairSpot;

    @Nullable
    Double priceGivenVelocity;

    @Nullable
    Double psiGivenVelocity;

    final ExerciseStyle style;
    final UnderlyingKind underlyingKind;
    final double multiplier;

    @Nullable
    Double earlyExercisePremium;

    boolean exerciseNow;

    @Nullable
    Double modelSigma;

    boolean fromSmile;

    @Nullable
    Double bid;

    @Nullable
    Double ask;

    @Nullable
    Instant quoteTime;

    OptionQuote.@Nullable Problem quoteProblem;

    @Nullable
    Double impliedSigma;

    @Nullable
    Double bidSigma;

    @Nullable
    Double askSigma;

    @Nullable
    Double impliedVolatility;

    @Nullable
    Double impliedTauSeconds;

    @Nullable
    Double edge;

    @Nullable
    String hedgeContractId;

    @Nullable
    Double nextTradeQuantity;

    @Nullable
    Double nextTradeCost;

    /** With the contract's own terms. */
    BookEntryDraft(Contract contract, ContractState state) {
        this.state = state;
        contractId = contract.id();
        underlying = contract.underlying();
        type = contract.type();
        strike = contract.strike();
        expiry = contract.expiry();
        position = contract.position();
        style = contract.style();
        underlyingKind = contract.underlyingKind();
        multiplier = contract.multiplier();
        hedgeStrike = contract.secondaryStrike();
        hedgeExpiry = contract.secondaryExpiry();
    }

    void setValuation(PricedContract priced) {
        OptionPrice record = priced.price();
        spot = record.spot();
        spotTime = record.spotTime();
        blackScholesPrice = record.blackScholesPrice();
        delta = record.delta();
        gamma = record.gamma();
        vegaPerPoint = record.vegaPerPoint();
        thetaPerDay = record.thetaPerDay();
        rhoPerPoint = record.rhoPerPoint();
        alphaPerSecond = record.alphaPerSecond();
        sigmaPerSqrtSecond = record.sigmaPerSqrtSecond();
        tauSeconds = record.tauSeconds();
        tradingSecondsToExpiry = record.tradingSecondsToExpiry();
        overnightVarianceToExpiry = record.overnightVarianceToExpiry();
        calibrationTime = record.calibrationTime();
        provisional = record.provisional();
        value = 0 + position * record.price() * multiplier; // Adding 0 turns -0.0 into 0.0.

        MarketSnapshot market = priced.market();
        sigma = market.annualSigma(priced);
        modelSigma = market.modelSigma(priced.contract());
        fromSmile = priced.sigma() instanceof SigmaChoice.OnSurface;
        fairSpot = market.fairSpot();
        earlyExercisePremium = priced.option().earlyExercisePremium();
        exerciseNow = market.isBestExercised(priced);
    }

    void setQuote(QuoteFigures quote) {
        bid = quote.bid();
        ask = quote.ask();
        quoteTime = quote.quoteTime();
        quoteProblem = quote.quoteProblem();
        impliedSigma = quote.impliedSigma();
        bidSigma = quote.bidSigma();
        askSigma = quote.askSigma();
        impliedVolatility = quote.impliedVolatility();
        impliedTauSeconds = quote.impliedTauSeconds();
        edge = quote.edge();
    }

    void setHedge(HedgeStatus status) {
        hedgeStrike = status.instrument().strike();
        hedgeExpiry = status.instrument().expiry();
        hedgeContractId = status.listedId();
        psi = psiOf(status.hedge());
        priceGivenVelocity = status.givenVelocity().price();
        psiGivenVelocity = psiOf(status.givenVelocity());
        targetQuantity = status.targetQuantity();
        nextTradeQuantity = status.nextTradeQuantity();
        nextTradeCost = status.nextTradeCost();
    }

    BookEntry toEntry() {
        return new BookEntry(
                contractId,
                underlying,
                time,
                state,
                stale,
                warnings,
                type,
                strike,
                expiry,
                position,
                spot,
                spotTime,
                price,
                blackScholesPrice,
                delta,
                gamma,
                vegaPerPoint,
                thetaPerDay,
                rhoPerPoint,
                alphaPerSecond,
                value,
                sigma,
                source,
                sigmaPerSqrtSecond,
                tauSeconds,
                tradingSecondsToExpiry,
                overnightVarianceToExpiry,
                calibrationTime,
                provisional,
                hedgeStrike,
                hedgeExpiry,
                psi,
                targetQuantity,
                fairSpot,
                priceGivenVelocity,
                psiGivenVelocity,
                style,
                underlyingKind,
                multiplier,
                earlyExercisePremium,
                exerciseNow,
                modelSigma,
                fromSmile,
                bid,
                ask,
                quoteTime,
                quoteProblem,
                impliedSigma,
                bidSigma,
                askSigma,
                impliedVolatility,
                impliedTauSeconds,
                edge,
                hedgeContractId,
                nextTradeQuantity,
                nextTradeCost);
    }

    private static @Nullable Double psiOf(PsiHedge hedge) {
        return hedge.psi().isPresent() ? hedge.psi().getAsDouble() : null;
    }
}
