package io.kappa.pipeline.price;

import io.kappa.model.ContractPricer;
import io.kappa.model.Expiry;
import io.kappa.model.OptionType;
import io.kappa.model.PsiHedge;
import io.kappa.model.Valuation;
import io.kappa.model.VelocityEstimate;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.fields.Checks;
import io.kappa.pipeline.quotes.ImpliedSigma;
import java.util.OptionalDouble;

/**
 * One option in one market, with its sigma chosen, ready to be valued.
 *
 * <p>A special dividend that lies ahead will lower the spot and the strike alike. So both are kept here without it, and
 * the price runs on across its date. Where the options are on a {@link Carry#spotScale multiple} of the spot, the Greeks are
 * still by the spot itself.
 */
public final class OptionValuer {
    final ContractPricer pricer;

    private final OptionType type;
    private final double spotWithDividends;
    private final double spotScale;
    private final double spot;
    private final double strike;

    private OptionValuer(
            ContractPricer pricer,
            OptionType type,
            double spotWithDividends,
            double spotScale,
            double spot,
            double strike) {
        this.spotScale = spotScale;
        this.pricer = pricer;
        this.type = type;
        this.spotWithDividends = spotWithDividends;
        this.spot = spot;
        this.strike = strike;
    }

    /** Leaves out special dividends that would use up the spot or the strike. */
    static OptionValuer of(
            ContractPricer pricer,
            OptionType type,
            double spot,
            double spotScale,
            double strike,
            double specialDividends) {
        double cash = specialDividends < Math.min(spot * spotScale, strike) ? specialDividends : 0;
        return new OptionValuer(pricer, type, spot, spotScale, spot * spotScale - cash, strike - cash);
    }

    public OptionValuer givenVelocity(VelocityEstimate velocity) {
        return new OptionValuer(pricer.at(pricer.plain(), velocity), type, spotWithDividends, spotScale, spot, strike);
    }

    /** In the model's units: per second, and per unit of sigma and of the rate. */
    public Valuation value() {
        Valuation value = pricer.value(type, spot, strike);
        return spotScale == 1
                ? value
                : new Valuation(
                        value.price(),
                        value.delta() * spotScale,
                        value.gamma() * spotScale * spotScale,
                        value.vega(),
                        value.thetaPerTradingSecond(),
                        value.thetaPerCalendarYear(),
                        value.rho(),
                        value.alphaPerSecond(),
                        value.varianceSlope());
    }

    public double price() {
        return pricer.price(type, spot, strike);
    }

    /** With the same sigma, after the spot has moved by this share of itself. */
    public double priceAfterMove(double move) {
        return pricer.price(type, Math.max(Checks.MIN_PRICE, spot + spotWithDividends * spotScale * move), strike);
    }

    /** Of the log return to the expiry. */
    public double variance() {
        return pricer.plain().variance();
    }

    /** As in Black's formula. There must be some variance. */
    public double d1() {
        Expiry left = pricer.plain().expiry();
        double logMoneyness =
                Math.log(spot / (strike + pricer.forwardDividends())) + (left.rate() - left.yield()) * left.years();
        return (logMoneyness + variance() / 2) / Math.sqrt(variance());
    }

    /** By the closed formula alone, without what a lattice adds for exercise and dividends. */
    double closedPrice() {
        return pricer.plain().price(type, spot, strike + pricer.forwardDividends());
    }

    OptionValuer withSigma(double perSqrtSecond) {
        return new OptionValuer(pricer.withSigma(perSqrtSecond), type, spotWithDividends, spotScale, spot, strike);
    }

    OptionValuer withVariances(ChainTerms terms, double perSqrtSecond, double extraVariance) {
        return new OptionValuer(
                ExpiryPricers.withVariances(pricer, terms, perSqrtSecond, extraVariance, null),
                type,
                spotWithDividends,
                spotScale,
                spot,
                strike);
    }

    double blackScholesPrice() {
        return pricer.blackScholesPrice(type, spot, strike);
    }

    public double earlyExercisePremium() {
        return pricer.earlyExercisePremium(type, spot, strike);
    }

    boolean isBestExercised() {
        return pricer.isBestExercised(type, spot, strike);
    }

    /** The sigma per root second that gives this price, if any does. */
    OptionalDouble sigmaFor(double price) {
        return pricer.impliedSigma(type, spot, strike, price);
    }

    /** The same, or why there is none. */
    ImpliedSigma implied(double price) {
        if (pricer.plain().expiry().tradingSeconds() == 0) {
            return new ImpliedSigma(Double.NaN, OptionQuote.Problem.NO_TIME_LEFT);
        }
        OptionalDouble sigma = sigmaFor(price);
        if (sigma.isPresent()) {
            return new ImpliedSigma(sigma.getAsDouble(), null);
        }
        boolean isTooLow = price < price() || price <= pricer.deterministicPrice(type, spot, strike);
        return new ImpliedSigma(
                Double.NaN, isTooLow ? OptionQuote.Problem.BELOW_INTRINSIC : OptionQuote.Problem.TOO_HIGH);
    }

    /** The paper's hedge of this option with another of its type. */
    public PsiHedge hedgeWith(OptionValuer secondary) {
        if (spot == spotWithDividends && secondary.spot == spotWithDividends) {
            return pricer.hedge(type, spot, strike, secondary.pricer, secondary.strike);
        }
        Valuation own = value();
        Valuation other = secondary.value();
        double psi = own.delta() == 0 ? 0 : Math.abs(own.delta() / other.delta());
        return new PsiHedge(
                own.price(),
                own.delta(),
                own.delta() * spotWithDividends,
                other.price(),
                psi <= PsiHedge.MAX_PSI ? OptionalDouble.of(psi) : OptionalDouble.empty());
    }
}
