package io.kappa.web.paper;

import static io.kappa.text.Numbers.PAGE;

import io.kappa.calendar.Calendars;
import io.kappa.calendar.TradingCalendar;
import io.kappa.model.ModelParameters;
import io.kappa.pipeline.CalibrationSettings;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.PricingSettings;
import io.kappa.pipeline.feed.DirectFeed;
import io.kappa.pipeline.feed.Playback;
import io.kappa.simulation.TickSimulator;
import io.kappa.web.summary.InstrumentSummary;
import io.kappa.web.summary.RunSummary;
import java.time.Duration;
import java.util.List;
import java.util.Objects;

/** Each symbol's last measurement and fit, to draw Figure 1 from. */
public final class LastFits {
    /** The paper's fit to the S&amp;P 500 of 1988 to 1996. */
    private static final ModelParameters PAPERS_FIT = new ModelParameters(3.69e-4 / Math.sqrt(60), 120);

    private static final int SIMULATED_SESSIONS = 250;

    private LastFits() {}

    /** Measures and fits a simulated year that has the paper's parameters. */
    public static List<VarianceFigure> ofSimulation() {
        TradingCalendar calendar = Calendars.named("nyse");

        String source = "These ticks are simulated, not market data: " + SIMULATED_SESSIONS
                + " sessions of one-minute prices, drawn with the paper's own fit to the S&P 500, σ = "
                + PAGE.percent(PAPERS_FIT.annualSigma(calendar.tradingSecondsPerYear()), 1) + " and τ = "
                + PAGE.duration(PAPERS_FIT.tauSeconds()) + ".";
        CalibrationSettings usual = CalibrationSettings.DEFAULTS;
        // Only the last fit is shown, so one a day is plenty.
        CalibrationSettings daily = new CalibrationSettings(
                SIMULATED_SESSIONS, Duration.ofDays(1), usual.outage(), usual.lateness(), usual.jumpDeviations());
        InstrumentSettings settings = new InstrumentSettings(calendar, daily, PricingSettings.DEFAULTS);
        RunSummary fits = new RunSummary(symbol -> settings);
        Playback playback = new Playback(new DirectFeed(symbol -> settings, fits), symbol -> Playback.batchSizeFor(0));
        TickSimulator.of("Simulation", calendar, PAPERS_FIT)
                .spacing(Duration.ofMinutes(1))
                .build()
                .sessions(SIMULATED_SESSIONS)
                .forEach(tick -> playback.tick(tick.symbol(), tick.timeMicros(), tick.price()));
        playback.end(symbol -> settings);
        return of(fits, source);
    }

    /** One figure for each symbol that has any measured variance. The source is a sentence on where the ticks come from. */
    public static List<VarianceFigure> of(RunSummary run, String source) {
        return run.instruments().stream()
                .map(InstrumentSummary::fit)
                .filter(fit -> !fit.variancesOrNone().lags().isEmpty())
                .map(fit ->
                        new VarianceFigure(source, fit.variancesOrNone(), Objects.requireNonNull(fit.calibration())))
                .toList();
    }
}
