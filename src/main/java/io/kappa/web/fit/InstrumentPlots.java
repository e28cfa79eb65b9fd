package io.kappa.web.fit;

import io.kappa.pipeline.Calibration;
import io.kappa.web.page.Plot;
import io.kappa.web.summary.InstrumentSummary;
import java.util.ArrayList;
import java.util.List;

/** The plots that a report and the dashboard show of one instrument. */
public final class InstrumentPlots {
    private InstrumentPlots() {}

    public static List<Plot> of(InstrumentSummary.FitView view) {
        Calibration fit = view.calibration();
        if (fit == null) {
            return List.of();
        }
        List<Plot> plots = new ArrayList<>(List.of(
                FitPlots.variance(view.variancesOrNone(), fit),
                FitPlots.volatility(view.variancesOrNone(), fit),
                HistoryPlots.sigma(view.history()),
                HistoryPlots.tau(view.history())));
        if (view.forecast() != null) {
            plots.add(ForecastPlots.timeOfDay(view.forecast()));
            plots.add(ForecastPlots.terms(view.forecast(), fit));
        }
        if (!view.spots().isEmpty()) {
            plots.add(HistoryPlots.fairSpot(view.spots()));
        }
        return plots;
    }
}
