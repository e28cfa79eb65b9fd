package io.kappa.pipeline.calibrate;

import io.kappa.model.ModelParameters;
import io.kappa.pipeline.variance.MeasuredVariances;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.jspecify.annotations.Nullable;

/**
 * A least-squares fit of kappa(t) + c to the measured variances, under some {@link LagWeighting}. Kappa(t) is the
 * model's variance of a return over the lag t, and c is the variance that bid-ask noise adds at every lag.
 *
 * <p>For a given tau the model is linear in sigma squared and c, so only tau is searched for.
 *
 * @param variancePerSecond sigma squared
 * @param noiseVariance c, which is never negative
 * @param residualSquares the weighted sum of squares that was minimised
 */
record FittedCurve(double variancePerSecond, double tauSeconds, double noiseVariance, double residualSquares) {
    /** Noise can be told from volatility only if the longest lag is at least this many times the shortest. */
    private static final int MIN_LAG_RANGE_FOR_NOISE = 4;

    /** From here on exp(-t / tau) is lost in rounding. */
    private static final int FORGOTTEN_AFTER_TAUS = 37;

    /** Tau is sought from the shortest lag divided by this, to the longest lag multiplied by it. */
    private static final double TAU_REACH = 30;

    private static final double SCAN_STEP = Math.log(4);
    static final double LOG_TAU_TOLERANCE = 1e-4;

    /**
     * A parabola through three values of log tau this far apart finds the best tau to about 0.1%, if that lies within
     * {@link #NUDGE_REACH_STEPS} steps.
     */
    private static final double NUDGE_STEP = 0.05;

    private static final double NUDGE_REACH_STEPS = 2;

    private static final MaxEval MAX_EVALUATIONS = new MaxEval(200);

    /** The best curve over the whole range of tau. */
    static FittedCurve best(MeasuredVariances measured, LagWeighting weighting) {
        double low = Math.log(measured.lagSeconds(0) / TAU_REACH);
        double high = Math.log(maxTauSeconds(measured));
        // Real data can have two minima, so a coarse scan picks the valley and Brent's method finds its floor.
        double start = low;
        double least = Double.POSITIVE_INFINITY;
        for (double logTau = low + SCAN_STEP / 2; logTau < high; logTau += SCAN_STEP) {
            double squares = withTau(measured, weighting, Math.exp(logTau)).residualSquares();
            if (squares < least) {
                least = squares;
                start = logTau;
            }
        }
        return bestNear(start, LOG_TAU_TOLERANCE, measured, weighting);
    }

    private static FittedCurve bestNear(
            double start, double tolerance, MeasuredVariances measured, LagWeighting weighting) {
        double low = Math.log(measured.lagSeconds(0) / TAU_REACH);
        double high = Math.log(maxTauSeconds(measured));
        double logTau = new BrentOptimizer(1e-12, tolerance)
                .optimize(
                        new UnivariateObjectiveFunction(
                                x -> withTau(measured, weighting, Math.exp(x)).residualSquares()),
                        GoalType.MINIMIZE,
                        new SearchInterval(
                                Math.max(low, start - SCAN_STEP),
                                Math.min(high, start + SCAN_STEP),
                                Math.max(low, Math.min(start, high))),
                        MAX_EVALUATIONS)
                .getPoint();
        return withTau(measured, weighting, Math.exp(logTau));
    }

    /** The best curve with this tau. Its variance per second is 0 where the variances do not grow with the lag. */
    static FittedCurve withTau(MeasuredVariances measured, LagWeighting weighting, double tauSeconds) {
        // The normal equations for: variancePerSecond * shape + noiseVariance * noiseTerm = target at every lag.
        double[] units = new double[measured.size()];
        for (int i = 0; i < units.length; i++) {
            units[i] = unitVariance(measured.lagSeconds(i), tauSeconds) * (1 / weighting.scales[i]);
        }
        weighting.decorrelate(units, units);
        double targetSquares = 0;
        double shapeDotTarget = 0;
        double noiseDotTarget = 0;
        double shapeSquares = 0;
        double noiseSquares = 0;
        double shapeDotNoise = 0;
        for (int i = 0; i < measured.size(); i++) {
            double noiseTerm = weighting.unitNoise[i];
            double shape = units[i];
            double target = weighting.targets[i];
            targetSquares += target * target;
            shapeDotTarget += shape * target;
            noiseDotTarget += noiseTerm * target;
            shapeSquares += shape * shape;
            noiseSquares += noiseTerm * noiseTerm;
            shapeDotNoise += shape * noiseTerm;
        }
        double noise = 0;
        if (fitsNoise(measured)) {
            double determinant = shapeSquares * noiseSquares - shapeDotNoise * shapeDotNoise;
            double unbounded = (shapeSquares * noiseDotTarget - shapeDotNoise * shapeDotTarget) / determinant;
            noise = unbounded > 0 ? Math.min(unbounded, noiseDotTarget / noiseSquares) : 0;
        }
        double rate = Math.max(0, (shapeDotTarget - noise * shapeDotNoise) / shapeSquares);
        return new FittedCurve(
                rate, tauSeconds, noise, Math.max(0, targetSquares - rate * shapeDotTarget - noise * noiseDotTarget));
    }

    /**
     * Kappa for a sigma of 1. The model's own method takes slow care over a tiny t / tau, which the search never
     * reaches.
     */
    private static double unitVariance(double lagSeconds, double tauSeconds) {
        double memory = lagSeconds < FORGOTTEN_AFTER_TAUS * tauSeconds ? Math.exp(-lagSeconds / tauSeconds) : 0;
        return lagSeconds - tauSeconds * (1 - memory);
    }

    static boolean fitsNoise(MeasuredVariances measured) {
        return measured.longestLagSeconds() >= MIN_LAG_RANGE_FOR_NOISE * measured.lagSeconds(0);
    }

    static double maxTauSeconds(MeasuredVariances measured) {
        return measured.longestLagSeconds() * TAU_REACH;
    }

    /** The best curve under other weights, within a factor of four of this tau. A tau of 0 stays 0. */
    FittedCurve refitted(MeasuredVariances measured, LagWeighting weighting, double logTauTolerance) {
        return tauSeconds > 0
                ? bestNear(Math.log(tauSeconds), logTauTolerance, measured, weighting)
                : withTau(measured, weighting, 0);
    }

    /** A quick refit to a later measurement. Null unless the best tau lies within about a tenth of this one. */
    @Nullable
    FittedCurve nudged(MeasuredVariances measured, LagWeighting weighting) {
        FittedCurve here = withTau(measured, weighting, tauSeconds);
        if (tauSeconds == 0) {
            return here;
        }
        double below = withTau(measured, weighting, tauSeconds * Math.exp(-NUDGE_STEP)).residualSquares;
        double above = withTau(measured, weighting, tauSeconds * Math.exp(NUDGE_STEP)).residualSquares;
        double bend = below + above - 2 * here.residualSquares;
        double steps = (below - above) / (2 * bend);
        return bend > 0 && Math.abs(steps) <= NUDGE_REACH_STEPS
                ? withTau(measured, weighting, tauSeconds * Math.exp(steps * NUDGE_STEP))
                : null;
    }

    /** What the curve expects at the measured lags. */
    double[] variances(MeasuredVariances measured) {
        double[] variances = new double[measured.size()];
        for (int i = 0; i < variances.length; i++) {
            variances[i] = variancePerSecond * unitVariance(measured.lagSeconds(i), tauSeconds) + noiseVariance;
        }
        return variances;
    }

    /** The root-mean-square relative gap to the measured variances. */
    double misfit(MeasuredVariances measured) {
        double[] gaps = variances(measured);
        for (int i = 0; i < gaps.length; i++) {
            gaps[i] = gaps[i] / measured.variance(i) - 1;
        }
        return Math.sqrt(LagWeighting.squares(gaps) / gaps.length);
    }

    ModelParameters parameters() {
        return new ModelParameters(Math.sqrt(variancePerSecond), tauSeconds);
    }
}
