package io.kappa.pipeline.calibrate;

import io.kappa.model.ModelParameters;
import io.kappa.pipeline.variance.Measurement;
import io.kappa.pipeline.variance.Scatter;

/** Half the width of the 95% intervals for log sigma and log tau: the panes' scatter, carried through the linearised fit. */
record Margins(double logSigma, double logTau) {
    private static final StudentThreshold NINETY_FIVE_PERCENT = new StudentThreshold(1.96);

    static Margins of(Curve curve, Measurement measured, Scatter scatter) {
        ModelParameters parameters = curve.parameters();
        double[] bySigma = new double[measured.size()];
        double[] byTau = new double[measured.size()];
        double[] byNoise = new double[measured.size()];
        for (int i = 0; i < measured.size(); i++) {
            double lagSeconds = measured.lagSeconds(i);
            bySigma[i] = 2 * parameters.returnVariance(lagSeconds) / measured.variance(i);
            byTau[i] = curve.tauSeconds() * parameters.returnVarianceTauSlope(lagSeconds) / measured.variance(i);
            byNoise[i] = 1 / measured.variance(i);
        }
        if (curve.noiseVariance() > 0) {
            bySigma = withoutPartAlong(bySigma, byNoise);
            byTau = withoutPartAlong(byTau, byNoise);
        }
        if (curve.tauSeconds() == 0) {
            return new Margins(margin(bySigma, measured, scatter), 0);
        }
        return new Margins(
                margin(withoutPartAlong(bySigma, byTau), measured, scatter),
                margin(withoutPartAlong(byTau, bySigma), measured, scatter));
    }

    /** A parameter answers to the errors along that part of its slope which no other parameter can mimic. */
    private static double margin(double[] ownSlope, Measurement measured, Scatter scatter) {
        double length = dot(ownSlope, ownSlope);
        if (!(length > 0)) {
            return Double.POSITIVE_INFINITY;
        }
        return NINETY_FIVE_PERCENT.margin(scatter.of(ownSlope, measured.longestLagSeconds())) / length;
    }

    private static double[] withoutPartAlong(double[] vector, double[] direction) {
        double part = dot(vector, direction) / dot(direction, direction);
        double[] rest = new double[vector.length];
        for (int i = 0; i < rest.length; i++) {
            rest[i] = vector[i] - part * direction[i];
        }
        return rest;
    }

    private static double dot(double[] left, double[] right) {
        double sum = 0;
        for (int i = 0; i < left.length; i++) {
            sum += left[i] * right[i];
        }
        return sum;
    }
}
