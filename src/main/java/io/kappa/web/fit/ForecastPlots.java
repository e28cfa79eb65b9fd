package io.kappa.web.fit;

import io.kappa.pipeline.Calibration;
import io.kappa.pipeline.Forecast;
import io.kappa.web.page.Axis;
import io.kappa.web.page.Plot;
import java.util.Arrays;
import java.util.Objects;

/** The variance that lies ahead: by time of day, and by expiry. */
final class ForecastPlots {
    private static final double SLOT_MINUTES = 5;

    private ForecastPlots() {}

    static Plot timeOfDay(Forecast forecast) {
        double[] rates = HistoryPlots.values(forecast.timeOfDay(), Float::doubleValue);
        double[] minutes = Arrays.stream(HistoryPlots.indices(forecast.timeOfDay()))
                .map(slot -> (slot + 0.5) * SLOT_MINUTES)
                .toArray();
        return new Plot(
                        "Variance by time of day",
                        Axis.linear("Minutes of trading since the open").from(0),
                        Axis.linear("Multiple of the day's mean").from(0))
                .caption(
                        forecast.source() == Forecast.Source.FORECAST
                                ? "It starts as a typical day's, and learns from each session."
                                : "Prices do not use it while σ is constant.")
                .line("Learnt", minutes, rates)
                .reference("Constant σ", new double[] {0, rates.length * SLOT_MINUTES}, new double[] {1, 1});
    }

    static Plot terms(Forecast forecast, Calibration fit) {
        double[] seconds = HistoryPlots.values(forecast.terms(), Forecast.Term::tradingSeconds);
        double[] sigmas = HistoryPlots.values(forecast.terms(), Forecast.Term::sigma);
        double fitted = Objects.requireNonNullElse(fit.sigma(), Double.NaN);
        return new Plot(
                        "σ by expiry",
                        Axis.log("Trading time to expiry").seconds(),
                        Axis.linear("Annual volatility σ").percent().from(0))
                .caption("A night adds variance but no trading time, so σ leaps for the first expiries after one.")
                .whenEmpty("There is nothing to price with yet.")
                .line("In trading hours", seconds, HistoryPlots.values(forecast.terms(), Forecast.Term::tradingSigma))
                .points("With the nights", seconds, sigmas)
                .reference("Fitted σ", seconds, HistoryPlots.values(forecast.terms(), term -> fitted));
    }
}
