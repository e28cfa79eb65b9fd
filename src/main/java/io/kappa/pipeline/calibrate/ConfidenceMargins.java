package io.kappa.pipeline.calibrate;

import static io.kappa.pipeline.calibrate.LagWeighting.squares;
import static io.kappa.pipeline.calibrate.LagWeighting.withoutPartAlong;

import io.kappa.pipeline.variance.MeasuredVariances;
import io.kappa.pipeline.variance.PaneScatter;

/**
 * Half the width of the 95% intervals for log sigma and log tau. The panes' scatter gives the errors of the variances,
 * and the fit, taken as linear near its best values, turns those into errors of the parameters.
 */
record ConfidenceMargins(double logSigma, double logTau) {
    private static final StudentThreshold NINETY_FIVE_PERCENT = new StudentThreshold(1.96);

    static ConfidenceMargins of(
            FittedCurve curve, MeasuredVariances measured, LagWeighting weighting, PaneScatter scatter) {
        CurveSlopes slopes = CurveSlopes.of(curve, measured, weighting.scales);
        double[] bySigma = slopes.bySigma();
        double[] byTau = slopes.byTau();
        weighting.decorrelate(bySigma, byTau);
        if (curve.noiseVariance() > 0) {
            bySigma = withoutPartAlong(bySigma, weighting.unitNoise);
            byTau = withoutPartAlong(byTau, weighting.unitNoise);
        }
        if (curve.tauSeconds() == 0) {
            return new ConfidenceMargins(margin(bySigma, measured, weighting, scatter), 0);
        }
        return new ConfidenceMargins(
                margin(withoutPartAlong(bySigma, byTau), measured, weighting, scatter),
                margin(withoutPartAlong(byTau, bySigma), measured, weighting, scatter));
    }

    /**
     * One parameter's margin. {@code ownSlope} is what is left of its slope after removing all that the other
     * parameters could mimic. Only errors in that direction move its estimate.
     */
    private static double margin(
            double[] ownSlope, MeasuredVariances measured, LagWeighting weighting, PaneScatter scatter) {
        double length = squares(ownSlope);
        if (!(length > 0)) {
            return Double.POSITIVE_INFINITY;
        }
        return NINETY_FIVE_PERCENT.margin(scatter.uncertaintyOf(
                        weighting.onRelativeErrors(ownSlope, measured), measured.longestLagSeconds()))
                / length;
    }
}
