package io.kappa.pipeline.calibrate;

import static io.kappa.calibration.CalibrationStatus.CORRELATED;
import static io.kappa.calibration.CalibrationStatus.UNCORRELATED;
import static io.kappa.calibration.CalibrationStatus.UNUSABLE;
import static io.kappa.calibration.CalibrationStatus.WARMING_UP;

import io.kappa.calibration.CalibrationStatus;
import io.kappa.calibration.TauLimit;
import io.kappa.model.ModelParameters;
import io.kappa.pipeline.calibrate.FitResult.Estimate;
import io.kappa.pipeline.calibrate.FitResult.Interval;
import io.kappa.pipeline.variance.MeasuredVariances;
import io.kappa.pipeline.variance.PaneScatter;
import org.jspecify.annotations.Nullable;

/** Fits sigma and tau to a measurement, and judges whether the result can be priced from. */
public final class Calibrator {
    // Warm-up lasts for WARM_UP_SPANS times the shortest lag, kept between half an hour and five hours. For the
    // coarsest bars it is longer, since it must also hold MIN_WARM_UP_SPANS of them.
    private static final int WARM_UP_SPANS = 180;
    private static final double MIN_WARM_UP_SECONDS = 30 * 60;
    private static final double MAX_WARM_UP_SECONDS = 5 * 3600;
    private static final int MIN_WARM_UP_SPANS = 16;

    /** An instrument that has not warmed up in this many sessions is not going to. */
    private static final int MAX_WARM_UP_SESSIONS = 5;

    /**
     * If even the shortest lag is more than this many taus, the lags see too little of the curve's bend to resolve tau.
     */
    private static final double MAX_TAUS_PER_SHORTEST_LAG = 3;

    private static final double MIN_TAUS_PER_LONGEST_LAG = 2;

    // The test for a tau has little power in an instrument's first hours. So warm-up goes on while the longest lag's
    // variance is this many times the fitted one, even though the test finds nothing.
    private static final double SUSPICIOUS_RISE = 1.25;
    private static final double SUSPICION_SECONDS = 4 * 3600;

    private static final double MAX_MISFIT = 0.5;
    private static final double MAX_LOG_SIGMA_MARGIN = Math.log(3);

    private final MeasuredVariances measured;
    private final PaneScatter scatter;
    private final CalibrationStatus lastUsable;

    private Calibrator(MeasuredVariances measured, CalibrationStatus lastUsable) {
        this.measured = measured;
        this.lastUsable = lastUsable;
        scatter = measured.scatter();
    }

    /**
     * Fits the model. Every number in the result is finite.
     *
     * @param lastUsable the status of the instrument's last usable fit, or {@code WARMING_UP} if it has had none
     * @param efficient null for relative weights
     */
    public static FitResult fit(
            MeasuredVariances measured, CalibrationStatus lastUsable, @Nullable EfficientFitter efficient) {
        double warmUpSeconds = warmUpSeconds(measured.resolutionSeconds());
        if (measured.measuredSeconds() < warmUpSeconds) {
            boolean overdue =
                    measured.observedSeconds() > 2 * warmUpSeconds || measured.sessions() >= MAX_WARM_UP_SESSIONS;
            return FitResult.without(overdue ? UNUSABLE : WARMING_UP);
        }
        return hasVarianceAtEveryLag(measured)
                ? new Calibrator(measured, lastUsable).fit(efficient)
                : FitResult.without(UNUSABLE);
    }

    private static double warmUpSeconds(double shortestLagSeconds) {
        double seconds = Math.min(WARM_UP_SPANS * shortestLagSeconds, MAX_WARM_UP_SECONDS);
        return Math.max(seconds, Math.max(MIN_WARM_UP_SECONDS, MIN_WARM_UP_SPANS * shortestLagSeconds));
    }

    private static boolean hasVarianceAtEveryLag(MeasuredVariances measured) {
        for (int i = 0; i < measured.size(); i++) {
            if (measured.variance(i) == 0) {
                return false;
            }
        }
        return measured.size() > 0;
    }

    private FitResult fit(@Nullable EfficientFitter efficient) {
        if (!scatter.isMeasurable()) {
            return FitResult.without(WARMING_UP);
        }
        boolean hasTau = new CorrelationDetector(measured, scatter, lastUsable == CORRELATED).findsCorrelation();
        if (efficient != null) {
            FitResult followed = usable(efficient.follow(measured, hasTau), MAX_MISFIT);
            if (followed != null) {
                return followed;
            }
            efficient.dropWeights();
        }
        return fitAfresh(hasTau, efficient);
    }

    private FitResult fitAfresh(boolean hasTau, @Nullable EfficientFitter efficient) {
        LagWeighting relative = LagWeighting.relative(measured);
        FittedCurve curve = hasTau ? FittedCurve.best(measured, relative) : FittedCurve.withTau(measured, relative, 0);
        TauLimit limit = limitOf(curve.tauSeconds());
        double misfit = Math.sqrt(curve.residualSquares() / measured.size());
        Estimate estimate = misfit <= MAX_MISFIT ? estimate(curve, relative, misfit, null) : null;
        // A first fit that more data will mend is not published: no price is better than a wild one.
        if (lastUsable == WARMING_UP && measured.awaitsLongerLags() && (estimate == null || isPremature(curve))) {
            return new FitResult(WARMING_UP, null, limit);
        }
        if (estimate == null) {
            return new FitResult(UNUSABLE, null, limit);
        }
        FitResult better =
                efficient == null ? null : usable(efficient.improve(curve, measured), Double.POSITIVE_INFINITY);
        return better != null ? better : new FitResult(statusOf(curve), estimate, limit);
    }

    private @Nullable FitResult usable(@Nullable EfficientFit fit, double maxMisfit) {
        if (fit == null) {
            return null;
        }
        FittedCurve curve = fit.curve();
        double misfit = curve.misfit(measured);
        Estimate estimate = misfit <= maxMisfit ? estimate(curve, fit.weighting(), misfit, fit.modelError()) : null;
        return estimate == null ? null : new FitResult(statusOf(curve), estimate, limitOf(curve.tauSeconds()));
    }

    private static CalibrationStatus statusOf(FittedCurve curve) {
        return curve.tauSeconds() > 0 ? CORRELATED : UNCORRELATED;
    }

    /**
     * Whether the variance per second is still climbing at the longest lag, so that sigma, its limit, cannot be seen
     * yet.
     */
    private boolean isPremature(FittedCurve curve) {
        double longestSeconds = measured.longestLagSeconds();
        if (curve.tauSeconds() > 0) {
            return longestSeconds < MIN_TAUS_PER_LONGEST_LAG * curve.tauSeconds();
        }
        double fitted = curve.variancePerSecond() * longestSeconds + curve.noiseVariance();
        return measured.variance(measured.size() - 1) > SUSPICIOUS_RISE * fitted
                && measured.measuredSeconds() < SUSPICION_SECONDS;
    }

    private @Nullable TauLimit limitOf(double tauSeconds) {
        if (tauSeconds > measured.longestLagSeconds()) {
            return TauLimit.BEYOND_LONGEST_LAG;
        }
        boolean unresolved = tauSeconds > 0 && measured.lagSeconds(0) > MAX_TAUS_PER_SHORTEST_LAG * tauSeconds;
        return unresolved ? TauLimit.BELOW_RESOLUTION : null;
    }

    /** The curve's values with their intervals. Null if the curve leaves sigma all but unknown. */
    private @Nullable Estimate estimate(
            FittedCurve curve, LagWeighting weighting, double misfit, @Nullable Double modelError) {
        double maxTauSeconds = FittedCurve.maxTauSeconds(measured);
        if (!(curve.variancePerSecond() > 0 && curve.tauSeconds() < maxTauSeconds / 2)) {
            return null;
        }
        ConfidenceMargins margins = ConfidenceMargins.of(curve, measured, weighting, scatter);
        if (!(margins.logSigma() <= MAX_LOG_SIGMA_MARGIN)) {
            return null;
        }
        ModelParameters parameters = curve.parameters();
        Interval sigma = around(parameters.sigmaPerSqrtSecond(), margins.logSigma(), Double.MAX_VALUE);
        Interval tau = curve.tauSeconds() > 0 ? around(curve.tauSeconds(), margins.logTau(), maxTauSeconds) : null;
        return new Estimate(parameters, curve.noiseVariance(), sigma, tau, misfit, modelError);
    }

    private static Interval around(double value, double logMargin, double ceiling) {
        double factor = Math.exp(logMargin);
        return new Interval(value / factor, Math.min(value * factor, ceiling));
    }
}
