package io.kappa.web.fit;

import static io.kappa.text.Numbers.PAGE;

import io.kappa.calibration.CalibrationStatus;
import io.kappa.calibration.LagVariance;
import io.kappa.calibration.TauLimit;
import io.kappa.pipeline.Calibration;
import io.kappa.pipeline.DropReason;
import io.kappa.pipeline.Forecast;
import io.kappa.pipeline.Variances;
import io.kappa.text.Numbers;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a calibration means, in plain language. */
public record FitVerdict(String headline, String explanation, List<String> warnings) {
    private static final double MINUTE = 60;
    private static final double HOUR = 3600;
    private static final double NOTABLE_GAP = 0.05;
    private static final double POOR_MISFIT = 0.15;
    private static final double GOOD_MODEL_ERROR = 0.02;
    private static final double MANY_REJECTS = 0.01;

    public static FitVerdict of(Variances variances, Calibration calibration, @Nullable Forecast forecast) {
        Double modelError = forecast == null ? null : forecast.modelError();
        List<String> warnings = warnings(calibration, modelError);
        if (forecast != null) {
            warnings.addAll(forecast.warnings());
        }
        FittedCurve curve = FittedCurve.of(calibration).orElse(null);
        if (curve == null) {
            return withoutFit(calibration, warnings);
        }
        Optional<ShortReturns> shortReturns = ShortReturns.of(variances, curve);
        String sigma = "σ = " + PAGE.percent(calibration.sigma(), 1) + " a year"
                + interval(
                        PAGE.percent(calibration.sigmaLow(), 1),
                        PAGE.percent(calibration.sigmaHigh(), 1),
                        calibration.sigmaHigh());
        String comparison = shortReturns.map(ShortReturns::comparison).orElse("") + howWell(modelError);
        if (calibration.status() == CalibrationStatus.UNCORRELATED) {
            return new FitVerdict(
                    "No correlation time shows, so prices are Black-Scholes prices.",
                    "The fit gives " + sigma + "." + comparison + " Most liquid instruments show no τ.",
                    warnings);
        }
        String tau = "τ = " + PAGE.duration(calibration.tauSeconds())
                + interval(
                        PAGE.duration(calibration.tauLowSeconds()),
                        PAGE.duration(calibration.tauHighSeconds()),
                        calibration.tauHighSeconds());
        return new FitVerdict(
                "Returns stay correlated for about " + PAGE.duration(calibration.tauSeconds()) + "."
                        + shortReturns.map(ShortReturns::error).orElse(""),
                "The fit gives " + sigma + " and " + tau + "." + comparison + overpricing(curve),
                warnings);
    }

    private static FitVerdict withoutFit(Calibration calibration, List<String> warnings) {
        if (calibration.status() == CalibrationStatus.WARMING_UP) {
            return new FitVerdict(
                    "There is too little data to fit yet.",
                    "A fit takes 30 minutes of dense ticks, or 3 to 5 hours of bars. Until then, an option has a price"
                            + " only if its σ comes from quotes, is given with it, or is configured as a starting value.",
                    warnings);
        }
        return new FitVerdict(
                "The model cannot be fitted to these returns.",
                "The price may be frozen, or its variance may not grow with the horizon as the model needs."
                        + " The last usable fit stays in force, if there was one.",
                warnings);
    }

    private static String howWell(@Nullable Double modelError) {
        if (modelError == null) {
            return "";
        }
        if (modelError < GOOD_MODEL_ERROR) {
            return " The model fits to within chance.";
        }
        return " The model fits " + (modelError > POOR_MISFIT ? "poorly" : "fairly well")
                + ": the fit allows it an error of " + PAGE.percent(modelError, 0) + " in each variance.";
    }

    private static String interval(String low, String high, @Nullable Double known) {
        return known == null ? "" : " (95% interval: " + low + " to " + high + ")";
    }

    /** At the money, a short option's price is proportional to the root of the variance. */
    private static String overpricing(FittedCurve curve) {
        double ratio = Math.sqrt(curve.parameters().returnVariance(HOUR) / curve.uncorrelatedVariance(HOUR));
        return " An hour from expiry, an at-the-money option is worth " + PAGE.percent(1 - ratio, 1)
                + " less than its Black-Scholes price with that σ.";
    }

    private static List<String> warnings(Calibration calibration, @Nullable Double modelError) {
        List<String> warnings = new ArrayList<>();
        long dropped = calibration.ticksDropped().values().stream()
                .mapToLong(Long::longValue)
                .sum();
        long outsideHours = calibration.ticksDropped().getOrDefault(DropReason.OUTSIDE_HOURS.name(), 0L);
        long received = calibration.ticksAccepted() + dropped;
        if (2 * outsideHours > received) {
            warnings.add(Numbers.count(outsideHours) + " of " + Numbers.count(received)
                    + " ticks fell outside trading hours, and were"
                    + " not used. Check that --calendar names the venue, and --zone the zone of a file's times.");
        }
        if (calibration.ticksRejected() > MANY_REJECTS * received) {
            warnings.add(Numbers.count(calibration.ticksRejected()) + " of " + Numbers.count(received)
                    + " ticks were rejected. The rejects say why.");
        }
        if (calibration.tauLimit() == TauLimit.BELOW_RESOLUTION) {
            warnings.add(
                    "τ is shorter than these ticks resolve, so its value is rough. Denser ticks would pin it down.");
        } else if (calibration.tauLimit() == TauLimit.BEYOND_LONGEST_LAG) {
            warnings.add("τ is longer than the longest horizon measured, so σ is an extrapolation.");
        }
        Double misfit = calibration.misfit();
        if (misfit != null && misfit > POOR_MISFIT && (modelError == null || modelError > POOR_MISFIT)) {
            warnings.add("The fitted curve misses the measured variances by " + PAGE.percent(misfit, 0)
                    + ", so treat the fit as rough.");
        }
        return warnings;
    }

    /** The volatility that one would get from one-minute returns, or from the next horizon that the data resolves. */
    private record ShortReturns(String name, double annualVolatility, double shareOfSigma) {
        static Optional<ShortReturns> of(Variances variances, FittedCurve curve) {
            return variances.lags().stream()
                    .filter(lag -> lag.lagSeconds() >= MINUTE)
                    .findFirst()
                    .map(lag -> of(lag, curve));
        }

        private static ShortReturns of(LagVariance lag, FittedCurve curve) {
            long minutes = Math.round(lag.lagSeconds() / MINUTE);
            double share = Math.sqrt(lag.variance() / curve.uncorrelatedVariance(lag.lagSeconds()));
            return new ShortReturns(
                    (minutes == 1 ? "One" : minutes) + "-minute returns", share * curve.annualSigma(), share);
        }

        String comparison() {
            return " " + name + " alone suggest a volatility of " + PAGE.percent(annualVolatility, 1) + ".";
        }

        String error() {
            double gap = Math.abs(1 - shareOfSigma);
            if (gap < NOTABLE_GAP) {
                return " " + name + " give the volatility to within " + PAGE.percent(NOTABLE_GAP, 0) + ".";
            }
            return " " + name + (shareOfSigma < 1 ? " understate" : " overstate") + " the volatility by "
                    + PAGE.percent(gap, 0) + ".";
        }
    }
}
