package io.kappa.model;

import io.kappa.model.BlackFormula.Terms;

/**
 * Prices, Greeks and hedges of the European options that share one expiry. The price is Black-Scholes's, with
 * sigma^2 t replaced by kappa(t) plus the expiry's extra variance. The constructor does the work that a chain shares.
 *
 * <p>Every result is finite for spots and strikes between 1e-100 and 1e100. With no variance left, an option is worth
 * its deterministic price. If its strike is then exactly the forward, delta is half way up its step, and the Greeks
 * that would be infinite are 0.
 */
public final class ExpiryPricer {
    private final ModelParameters parameters;
    private final Expiry expiry;
    private final double variance;
    private final BlackFormula formula;
    private final BlackFormula blackScholes;
    private final double deviationPerSigma;
    private final double varianceRate;
    private final double varianceTauSlope;

    public ExpiryPricer(ModelParameters parameters, Expiry expiry) {
        double seconds = expiry.tradingSeconds();
        double effectiveSeconds = parameters.effectiveSeconds(seconds);
        this.parameters = parameters;
        this.expiry = expiry;
        this.variance = parameters.variancePerSecond() * effectiveSeconds + expiry.extraVariance();
        this.formula = BlackFormula.of(variance, expiry);
        this.blackScholes = formula.withVariance(parameters.variancePerSecond() * seconds + expiry.extraVariance());
        this.deviationPerSigma = expiry.extraVariance() == 0
                ? Math.sqrt(effectiveSeconds)
                : parameters.sigmaPerSqrtSecond() * effectiveSeconds * formula.inverseDeviation();
        this.varianceRate = parameters.returnVarianceRate(seconds);
        this.varianceTauSlope = parameters.returnVarianceTauSlope(seconds);
    }

    public ModelParameters parameters() {
        return parameters;
    }

    public Expiry expiry() {
        return expiry;
    }

    /** The variance of the log return from now to expiry: kappa plus the extra variance. */
    public double variance() {
        return variance;
    }

    public double price(OptionType type, double spot, double strike) {
        return formula.terms(type, spot, strike).price();
    }

    /** The price and its Greeks. */
    public Valuation value(OptionType type, double spot, double strike) {
        Terms terms = formula.terms(type, spot, strike);
        double perSpot = 1 / spot;
        double varianceSlope = 0.5 * terms.density() * formula.inverseDeviation();
        // Adding to 0 turns -0.0 into 0.0, which is what a reader expects of a worthless option.
        return new Valuation(
                terms.price(),
                0 + terms.shareLeg() / spot,
                2 * varianceSlope * perSpot * perSpot,
                terms.density() * deviationPerSigma,
                0 - varianceSlope * varianceRate,
                0 + expiry.yield() * terms.shareLeg() - expiry.rate() * terms.strikeLeg(),
                0 + expiry.years() * terms.strikeLeg(),
                0 + varianceSlope * varianceTauSlope,
                varianceSlope);
    }

    /** The upper bound: the price at tau = 0, with the same extra variance. */
    public double blackScholesPrice(OptionType type, double spot, double strike) {
        return blackScholes.terms(type, spot, strike).price();
    }

    /** The lower bound: the price with no variance at all, which is the discounted payoff at the forward. */
    public double deterministicPrice(OptionType type, double spot, double strike) {
        return formula.withVariance(0).terms(type, spot, strike).price();
    }

    /** D, the share of the Black-Scholes price that correlation takes away: (C_BS - C) / C_BS. */
    public double overpricing(OptionType type, double spot, double strike) {
        double upper = blackScholesPrice(type, spot, strike);
        if (upper >= Double.MIN_NORMAL) {
            return Math.max(1 - price(type, spot, strike) / upper, 0);
        }
        // Both prices have underflowed, but their ratio has not.
        double logRatio = formula.logFarPrice(spot, strike) - blackScholes.logFarPrice(spot, strike);
        return logRatio < 0 ? -Math.expm1(logRatio) : 0;
    }

    /** The risk-neutral density of the price at expiry, which is lognormal. It needs a positive variance. */
    public double riskNeutralDensity(double spot, double finalPrice) {
        Require.positive("spot", spot);
        Require.positive("finalPrice", finalPrice);
        return Gaussian.density(Math.log(finalPrice / spot), riskNeutralMeanReturn(), variance) / finalPrice;
    }

    /**
     * Hedges an option with a secondary one of the same type: psi = delta / delta'.
     *
     * @param secondary the pricer for the secondary option's expiry, which may be this one
     */
    public PsiHedge hedge(OptionType type, double spot, double strike, ExpiryPricer secondary, double secondaryStrike) {
        return formula.hedge(type, spot, strike, secondary.formula, secondaryStrike, 1);
    }

    BlackFormula formula() {
        return formula;
    }

    /** The mean log return to expiry under which the share, with its dividends, grows like a bond. */
    double riskNeutralMeanReturn() {
        return (expiry.rate() - expiry.yield()) * expiry.years() - variance / 2;
    }
}
