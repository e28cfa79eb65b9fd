package io.kappa.pipeline.calibrate;

import static io.kappa.pipeline.calibrate.Weighting.squares;
import static io.kappa.pipeline.calibrate.Weighting.withoutPartAlong;

import io.kappa.model.ModelParameters;
import io.kappa.pipeline.variance.Measurement;

/** A curve's slopes in log sigma and log tau at the measured lags, each over its lag's scale. */
@SuppressWarnings("ArrayRecordComponent") // Slopes are never compared.
record Slopes(double[] bySigma, double[] byTau, boolean hasTau, boolean fitsNoise) {
    static Slopes of(Curve curve, Measurement measured, double[] scales) {
        ModelParameters parameters = curve.parameters();
        double[] bySigma = new double[measured.size()];
        double[] byTau = new double[measured.size()];
        for (int i = 0; i < measured.size(); i++) {
            double lagSeconds = measured.lagSeconds(i);
            bySigma[i] = 2 * parameters.returnVariance(lagSeconds) / scales[i];
            byTau[i] = curve.tauSeconds() * parameters.returnVarianceTauSlope(lagSeconds) / scales[i];
        }
        return new Slopes(bySigma, byTau, curve.tauSeconds() > 0, Curve.fitsNoise(measured));
    }

    int parameters() {
        return 1 + (hasTau ? 1 : 0) + (fitsNoise ? 1 : 0);
    }

    /** The sum of squares that is left when the curve moves freely along its slopes. */
    double leastSquares(Weighting weighting) {
        double[] sigma = bySigma.clone();
        double[] tau = byTau.clone();
        weighting.decorrelate(sigma, tau);
        double[] rest = withoutPartAlong(weighting.targets, sigma);
        double[] noise = withoutPartAlong(weighting.levels, sigma);
        if (hasTau) {
            tau = withoutPartAlong(tau, sigma);
            rest = withoutPartAlong(rest, tau);
            noise = withoutPartAlong(noise, tau);
        }
        rest = fitsNoise ? withoutPartAlong(rest, noise) : rest;
        return squares(rest);
    }
}
