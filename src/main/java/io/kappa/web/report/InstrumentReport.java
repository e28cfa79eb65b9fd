package io.kappa.web.report;

import static io.kappa.text.Numbers.PAGE;

import io.kappa.calibration.CalibrationStatus;
import io.kappa.pipeline.Calibration;
import io.kappa.text.Numbers;
import io.kappa.text.Words;
import io.kappa.web.fit.FitVerdict;
import io.kappa.web.fit.InstrumentPlots;
import io.kappa.web.fit.SourceWords;
import io.kappa.web.page.HtmlTable;
import io.kappa.web.page.Page;
import io.kappa.web.page.Plot;
import io.kappa.web.summary.InstrumentSummary;
import io.kappa.web.summary.PriceSource;
import java.util.Comparator;
import java.util.Map;
import java.util.stream.Collectors;

/** One instrument's row in a report's overview, and its section. */
record InstrumentReport(InstrumentSummary.FitView view, QuotesReport quotes, OptionsReport options) {
    static final Comparator<InstrumentReport> MOST_INTERESTING_FIRST = Comparator.comparing(
                    (InstrumentReport instrument) -> instrument.options.isEmpty())
            .thenComparingLong(instrument -> -instrument.ticksAccepted());

    private static final String NOT_CALIBRATED = "No calibration was published.";

    String symbol() {
        return view.symbol();
    }

    static HtmlTable overviewTable() {
        return new HtmlTable("Symbol", "Status", "σ a year", "τ", "Misfit", "Ticks in all", "Prices use", "Verdict")
                .textColumns(2)
                .endingInProse();
    }

    String[] overviewRow() {
        String symbol = symbol();
        Calibration calibration = view.calibration();
        if (calibration == null) {
            return new String[] {
                symbol,
                PAGE.unknown(),
                PAGE.unknown(),
                PAGE.unknown(),
                PAGE.unknown(),
                PAGE.unknown(),
                PAGE.unknown(),
                NOT_CALIBRATED
            };
        }
        FitVerdict verdict = FitVerdict.of(view.variancesOrNone(), calibration, view.forecast());
        return new String[] {
            symbol,
            Words.of(calibration.status().name()),
            PAGE.percent(calibration.sigma(), 1),
            tau(calibration),
            PAGE.percent(calibration.misfit(), 1),
            Numbers.count(calibration.ticksAccepted()),
            PriceSource.labels(view.sources().keySet()),
            verdict.headline() + verdict.warnings().stream().map("\n"::concat).collect(Collectors.joining())
        };
    }

    void appendTo(Page page) {
        Calibration calibration = view.calibration();
        if (calibration == null) {
            page.text(NOT_CALIBRATED);
        } else {
            appendFit(page, calibration);
        }
        quotes.appendTo(page);
        options.appendTo(page);
    }

    private void appendFit(Page page, Calibration fit) {
        FitVerdict verdict = FitVerdict.of(view.variancesOrNone(), fit, view.forecast());
        page.subheading("The fit").lead(verdict.headline()).text(verdict.explanation());
        page.text(view.windowInWords()).text(SourceWords.of(view));
        verdict.warnings().forEach(page::warning);
        page.plots(InstrumentPlots.of(view).toArray(Plot[]::new));
        page.table(figures(fit));
        if (!fit.ticksDropped().isEmpty()) {
            page.note(fit.ticksDropped().entrySet().stream()
                    .sorted(Map.Entry.comparingByKey())
                    .map(dropped -> Words.of(dropped.getKey()) + " " + Numbers.count(dropped.getValue()))
                    .collect(Collectors.joining("; ", "Ticks not used: ", ".")));
        }
    }

    private static HtmlTable figures(Calibration fit) {
        Double overnight = fit.overnightVariance();
        return new HtmlTable(
                        "Calibrated at",
                        "Spot",
                        "σ a year",
                        "σ per √second",
                        "τ",
                        "Noise variance",
                        "Misfit",
                        "Overnight move (rms)",
                        "Ticks in all")
                .row(
                        Words.time(fit.time()),
                        PAGE.significant(fit.spot(), 5),
                        PAGE.percent(fit.sigma(), 2),
                        PAGE.significant(fit.sigmaPerSqrtSecond(), 3),
                        tau(fit),
                        PAGE.significant(fit.noiseVariance(), 2),
                        PAGE.percent(fit.misfit(), 1),
                        overnight == null ? PAGE.unknown() : PAGE.percent(Math.sqrt(overnight), 2),
                        Numbers.count(fit.ticksAccepted()));
    }

    private static String tau(Calibration fit) {
        return fit.status() == CalibrationStatus.UNCORRELATED ? "none" : PAGE.duration(fit.tauSeconds());
    }

    private long ticksAccepted() {
        return view.calibration() == null ? 0 : view.calibration().ticksAccepted();
    }
}
