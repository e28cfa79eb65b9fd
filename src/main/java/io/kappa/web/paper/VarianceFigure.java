package io.kappa.web.paper;

import static io.kappa.text.Numbers.PAGE;

import io.kappa.pipeline.Calibration;
import io.kappa.pipeline.Variances;
import io.kappa.web.fit.FitPlots;
import io.kappa.web.page.Page;

/**
 * Figure 1 for one instrument.
 *
 * @param source a sentence on where its ticks came from
 */
public record VarianceFigure(String source, Variances variances, Calibration calibration) {
    void addTo(Page page) {
        page.subheading("Figure 1. " + variances.symbol())
                .text(source + " " + fit())
                .plots(FitPlots.variance(variances, calibration), FitPlots.volatility(variances, calibration));
    }

    private String fit() {
        String sigma = "σ = " + PAGE.percent(calibration.sigma(), 1) + " a year";
        return switch (calibration.status()) {
            case CORRELATED -> "The fit gives " + sigma + " and τ = " + PAGE.duration(calibration.tauSeconds()) + ".";
            case UNCORRELATED -> "The fit gives " + sigma + ", and finds no correlation.";
            case WARMING_UP -> "There are too few to fit the model to.";
            case UNUSABLE -> "The model cannot be fitted to them.";
        };
    }
}
