package io.kappa.web.fit;

import static io.kappa.text.Numbers.PAGE;

import io.kappa.pipeline.Forecast;
import io.kappa.web.summary.InstrumentSummary;

/** Says in words where the prices' sigma comes from. */
public final class SourceWords {
    private SourceWords() {}

    public static String of(InstrumentSummary.FitView view) {
        if (view.usesQuotes()) {
            return "Prices take their σ from the options' quotes, and not from this fit or the forecast.";
        }
        Forecast forecast = view.forecast();
        if (forecast == null || forecast.sigmaNow() == null) {
            return "";
        }
        if (forecast.source() == Forecast.Source.FORECAST) {
            Double night = forecast.nightShare();
            return "Prices use the forecast, which gives each expiry its own σ. It is "
                    + PAGE.percent(forecast.sigmaNow(), 1) + " a year now"
                    + (night == null || night == 0
                            ? "."
                            : ", and the night holds " + PAGE.percent(night, 0) + " of the next day's variance.");
        }
        return "Prices use the paper's constant σ. "
                + (forecast.evidence() < 1
                        ? "The instrument's own prices have not rejected it."
                        : "The instrument's own prices reject it: kappa score shows by how much.");
    }
}
