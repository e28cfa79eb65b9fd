package io.kappa.pipeline.calibrate;

import io.kappa.model.ModelParameters;
import io.kappa.pipeline.variance.Measurement;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;

/**
 * A least-squares fit of kappa(t) + c to the measured variances, each residual taken relative to its measurement.
 *
 * <p>For a given tau the model is linear in sigma squared and c, so only tau is searched for.
 *
 * @param noiseVariance c, which is never negative
 * @param residualSquares the sum that was minimised
 */
record Curve(double variancePerSecond, double tauSeconds, double noiseVariance, double residualSquares) {
    /** Noise can be told from volatility only over lags that differ this much. */
    private static final int MIN_LAG_RANGE_FOR_NOISE = 4;

    /** From here on exp(-t / tau) is lost in rounding. */
    private static final int FORGOTTEN_AFTER_TAUS = 37;

    private static final double SCAN_STEP = Math.log(4);
    private static final double LOG_TAU_TOLERANCE = 1e-4;
    private static final MaxEval MAX_EVALUATIONS = new MaxEval(200);

    /** The best curve with a tau between these bounds. */
    static Curve best(Measurement measured, double minTauSeconds, double maxTauSeconds) {
        double low = Math.log(minTauSeconds);
        double high = Math.log(maxTauSeconds);
        // Real data can have two minima, so a coarse scan picks the valley and Brent's method finds its floor.
        double start = low;
        double least = Double.POSITIVE_INFINITY;
        for (double logTau = low + SCAN_STEP / 2; logTau < high; logTau += SCAN_STEP) {
            double squares = withTau(measured, Math.exp(logTau)).residualSquares();
            if (squares < least) {
                least = squares;
                start = logTau;
            }
        }
        double logTau = new BrentOptimizer(1e-12, LOG_TAU_TOLERANCE)
                .optimize(
                        new UnivariateObjectiveFunction(
                                x -> withTau(measured, Math.exp(x)).residualSquares()),
                        GoalType.MINIMIZE,
                        new SearchInterval(Math.max(low, start - SCAN_STEP), Math.min(high, start + SCAN_STEP), start),
                        MAX_EVALUATIONS)
                .getPoint();
        return withTau(measured, Math.exp(logTau));
    }

    /** The best curve with this tau. Its variance per second is 0 where the variances do not grow with the lag. */
    static Curve withTau(Measurement measured, double tauSeconds) {
        // The normal equations for: variancePerSecond * shape + noiseVariance * level = 1 at every lag.
        double shapes = 0;
        double levels = 0;
        double shapeSquares = 0;
        double levelSquares = 0;
        double products = 0;
        for (int i = 0; i < measured.size(); i++) {
            double level = 1 / measured.variance(i);
            double shape = unitVariance(measured.lagSeconds(i), tauSeconds) * level;
            shapes += shape;
            levels += level;
            shapeSquares += shape * shape;
            levelSquares += level * level;
            products += shape * level;
        }
        double noise = 0;
        if (fitsNoise(measured)) {
            double determinant = shapeSquares * levelSquares - products * products;
            double unbounded = (shapeSquares * levels - products * shapes) / determinant;
            noise = unbounded > 0 ? Math.min(unbounded, levels / levelSquares) : 0;
        }
        double rate = Math.max(0, (shapes - noise * products) / shapeSquares);
        return new Curve(rate, tauSeconds, noise, Math.max(0, measured.size() - rate * shapes - noise * levels));
    }

    /** Kappa for a sigma of 1. The search's range needs none of the model's care over a tiny t / tau, which is slow. */
    private static double unitVariance(double lagSeconds, double tauSeconds) {
        double memory = lagSeconds < FORGOTTEN_AFTER_TAUS * tauSeconds ? Math.exp(-lagSeconds / tauSeconds) : 0;
        return lagSeconds - tauSeconds * (1 - memory);
    }

    private static boolean fitsNoise(Measurement measured) {
        return measured.longestLagSeconds() >= MIN_LAG_RANGE_FOR_NOISE * measured.lagSeconds(0);
    }

    ModelParameters parameters() {
        return new ModelParameters(Math.sqrt(variancePerSecond), tauSeconds);
    }
}
