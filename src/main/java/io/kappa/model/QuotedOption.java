package io.kappa.model;

import io.kappa.model.PriceOutOfBoundsException.Bound;
import java.util.function.DoubleFunction;
import org.apache.commons.math3.analysis.solvers.BisectionSolver;

/** An option with a market price, which implies either of the model's parameters given the other. */
public record QuotedOption(OptionType type, double spot, double strike, Expiry expiry, double price) {
    // The searches run over ranges at whose ends a price cannot be told from its bounds in double precision.

    private static final double MOST_DEVIATION = 1e3;
    private static final double LEAST_TAU_OVER_EXPIRY = 1e-20;
    private static final double MOST_TAU_OVER_EXPIRY = 1e110;

    private static final double RELATIVE_ACCURACY = 1e-13;
    private static final int MAX_EVALUATIONS = 200;

    public QuotedOption {
        Require.positive("spot", spot);
        Require.positive("strike", strike);
        Require.positive("tradingSeconds", expiry.tradingSeconds());
        Require.finite("price", price);
    }

    /**
     * The parameters with this tau that give the price. A price at the deterministic bound implies sigma = 0.
     *
     * @throws PriceOutOfBoundsException if no sigma gives the price
     */
    public ModelParameters impliedSigma(double tauSeconds) {
        ModelParameters still = new ModelParameters(0, tauSeconds);
        double lower = priceAt(still);
        if (isAt(lower)) {
            return still;
        }
        if (price < lower) {
            throw new PriceOutOfBoundsException(price, Bound.DETERMINISTIC, lower);
        }
        double rootSeconds = Math.sqrt(still.effectiveSeconds(expiry.tradingSeconds()));

        double upper = priceAt(new ModelParameters(MOST_DEVIATION / rootSeconds, tauSeconds));
        if (price >= upper) {
            throw new PriceOutOfBoundsException(price, type == OptionType.CALL ? Bound.SHARE : Bound.STRIKE, upper);
        }
        double deviation = BlackFormula.of(0, expiry).impliedDeviation(type, spot, strike, price);
        // Rounding may put a price that lies next to its upper bound on it.
        double variance = Math.pow(Double.isNaN(deviation) ? MOST_DEVIATION : deviation, 2) - expiry.extraVariance();
        return new ModelParameters(Math.sqrt(Math.max(0, variance)) / rootSeconds, tauSeconds);
    }

    /**
     * The parameters with this sigma that give the price. The Black-Scholes price implies tau = 0.
     *
     * @throws PriceOutOfBoundsException if no finite tau gives the price
     */
    public ModelParameters impliedTau(double sigmaPerSqrtSecond) {
        ModelParameters uncorrelated = new ModelParameters(sigmaPerSqrtSecond, 0);
        double upper = priceAt(uncorrelated);
        if (isAt(upper)) {
            return uncorrelated;
        }
        if (price > upper) {
            throw new PriceOutOfBoundsException(price, Bound.BLACK_SCHOLES, upper);
        }
        double lower = priceAt(new ModelParameters(0, 0));
        if (price <= lower) {
            throw new PriceOutOfBoundsException(price, Bound.DETERMINISTIC, lower);
        }
        return solve(
                ratio -> new ModelParameters(sigmaPerSqrtSecond, ratio * expiry.tradingSeconds()),
                LEAST_TAU_OVER_EXPIRY,
                MOST_TAU_OVER_EXPIRY);
    }

    /** Whether the price is the bound, but for rounding. A price is a difference, so its rounding is its larger leg's. */
    private boolean isAt(double bound) {
        double rounding = Math.min(4 * Math.ulp(Math.max(spot, strike)), 1e-9 * bound);
        return Math.abs(price - bound) <= rounding;
    }

    /** Bisects the logarithm of the unknown. Far from the money the price is too flat for anything faster to be safe. */
    private ModelParameters solve(DoubleFunction<ModelParameters> parameters, double least, double most) {
        double logRoot = new BisectionSolver(RELATIVE_ACCURACY)
                .solve(
                        MAX_EVALUATIONS,
                        log -> Math.signum(priceAt(parameters.apply(Math.exp(log))) - price),
                        Math.log(least),
                        Math.log(most));
        return parameters.apply(Math.exp(logRoot));
    }

    private double priceAt(ModelParameters parameters) {
        return new ExpiryPricer(parameters, expiry).price(type, spot, strike);
    }
}
