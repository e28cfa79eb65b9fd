package io.kappa.pipeline.calibrate;

import static io.kappa.pipeline.calibrate.LagWeighting.squares;
import static io.kappa.pipeline.calibrate.LagWeighting.withoutPartAlong;

import io.kappa.model.ModelParameters;
import io.kappa.pipeline.variance.MeasuredVariances;

/**
 * The derivatives of a fitted curve by log sigma and log tau at each measured lag, divided by that lag's scale. They
 * make the fit linear near that curve.
 */
@SuppressWarnings("ArrayRecordComponent") // Slopes are never compared.
record CurveSlopes(double[] bySigma, double[] byTau, boolean hasTau, boolean fitsNoise) {
    static CurveSlopes of(FittedCurve curve, MeasuredVariances measured, double[] scales) {
        ModelParameters parameters = curve.parameters();
        double[] bySigma = new double[measured.size()];
        double[] byTau = new double[measured.size()];
        for (int i = 0; i < measured.size(); i++) {
            double lagSeconds = measured.lagSeconds(i);
            bySigma[i] = 2 * parameters.returnVariance(lagSeconds) / scales[i];
            byTau[i] = curve.tauSeconds() * parameters.returnVarianceTauSlope(lagSeconds) / scales[i];
        }
        return new CurveSlopes(bySigma, byTau, curve.tauSeconds() > 0, FittedCurve.fitsNoise(measured));
    }

    int parameterCount() {
        return 1 + (hasTau ? 1 : 0) + (fitsNoise ? 1 : 0);
    }

    /** The least weighted sum of squares that the linear fit can reach, with no bounds on its parameters. */
    double leastResidualSquares(LagWeighting weighting) {
        double[] sigma = bySigma.clone();
        double[] tau = byTau.clone();
        weighting.decorrelate(sigma, tau);
        double[] rest = withoutPartAlong(weighting.targets, sigma);
        double[] noise = withoutPartAlong(weighting.unitNoise, sigma);
        if (hasTau) {
            tau = withoutPartAlong(tau, sigma);
            rest = withoutPartAlong(rest, tau);
            noise = withoutPartAlong(noise, tau);
        }
        rest = fitsNoise ? withoutPartAlong(rest, noise) : rest;
        return squares(rest);
    }
}
