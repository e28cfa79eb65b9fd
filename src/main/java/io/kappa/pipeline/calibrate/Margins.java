package io.kappa.pipeline.calibrate;

import static io.kappa.pipeline.calibrate.Weighting.squares;
import static io.kappa.pipeline.calibrate.Weighting.withoutPartAlong;

import io.kappa.pipeline.variance.Measurement;
import io.kappa.pipeline.variance.Scatter;

/** Half the width of the 95% intervals for log sigma and log tau: the panes' scatter, carried through the linearised fit. */
record Margins(double logSigma, double logTau) {
    private static final StudentThreshold NINETY_FIVE_PERCENT = new StudentThreshold(1.96);

    static Margins of(Curve curve, Measurement measured, Weighting weighting, Scatter scatter) {
        Slopes slopes = Slopes.of(curve, measured, weighting.scales);
        double[] bySigma = slopes.bySigma();
        double[] byTau = slopes.byTau();
        weighting.decorrelate(bySigma, byTau);
        if (curve.noiseVariance() > 0) {
            bySigma = withoutPartAlong(bySigma, weighting.levels);
            byTau = withoutPartAlong(byTau, weighting.levels);
        }
        if (curve.tauSeconds() == 0) {
            return new Margins(margin(bySigma, measured, weighting, scatter), 0);
        }
        return new Margins(
                margin(withoutPartAlong(bySigma, byTau), measured, weighting, scatter),
                margin(withoutPartAlong(byTau, bySigma), measured, weighting, scatter));
    }

    /** A parameter answers to the errors along that part of its slope which no other parameter can mimic. */
    private static double margin(double[] ownSlope, Measurement measured, Weighting weighting, Scatter scatter) {
        double length = squares(ownSlope);
        if (!(length > 0)) {
            return Double.POSITIVE_INFINITY;
        }
        return NINETY_FIVE_PERCENT.margin(
                        scatter.of(weighting.onRelativeErrors(ownSlope, measured), measured.longestLagSeconds()))
                / length;
    }
}
