package io.kappa.pipeline.forecast;

import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.model.Expiry;
import io.kappa.model.ExpiryPricer;
import io.kappa.model.ModelParameters;
import io.kappa.pipeline.Forecast;
import io.kappa.pipeline.InstrumentSettings;
import org.jspecify.annotations.Nullable;

/**
 * The variance from any moment to any expiry, under a constant sigma or the forecast. Prices, the published forecast,
 * the score and the backtest all get their {@link #pricer} from it, so they agree.
 *
 * @param outlook null while sigma is constant
 */
public record VarianceCurve(
        InstrumentSettings settings,
        PricingBasis basis,
        @Nullable VarianceOutlook outlook,
        Events events) {
    private static final double FAR_BEYOND_HISTORY = 10;
    private static final long MICROS_PER_DAY = 86_400 * Micros.PER_SECOND;

    /** With no events. */
    public VarianceCurve(InstrumentSettings settings, PricingBasis basis, @Nullable VarianceOutlook outlook) {
        this(settings, basis, outlook, Events.NONE);
    }

    public VarianceCurve with(Events others) {
        return new VarianceCurve(settings, basis, outlook, others);
    }

    /** The same fit, without the forecast. */
    public VarianceCurve constant() {
        return new VarianceCurve(settings, basis, null, events);
    }

    /**
     * How many nights lie before the expiry. A night's move is unknown until a tick shows where the price opened, so
     * they are counted from the spot's time.
     */
    public int nights(long nowMicros, long spotMicros, long expiryMicros) {
        return expiryMicros <= nowMicros ? 0 : settings.calendar().closesBetween(spotMicros, expiryMicros);
    }

    /** The pricer for an expiry, with the sigma that holds until then. */
    public ExpiryPricer pricer(long nowMicros, long spotMicros, long expiryMicros, double rate, double dividendYield) {
        long endMicros = Math.max(expiryMicros, nowMicros);
        int nights = nights(nowMicros, spotMicros, endMicros);
        ModelParameters parameters = basis.parameters();
        double perNight = constantNight();
        if (outlook != null) {
            VarianceOutlook.Rates rates = outlook.between(nowMicros, endMicros);
            parameters = new ModelParameters(Math.sqrt(rates.perTradingSecond()), parameters.tauSeconds());
            perNight = rates.perNight();
        }
        double tradingSeconds = settings.calendar().tradingSecondsBetween(nowMicros, endMicros);
        double years = Micros.toYears(endMicros - nowMicros);
        double extraVariance = perNight * nights + eventVariance(nowMicros, spotMicros, expiryMicros);
        return new ExpiryPricer(parameters, new Expiry(tradingSeconds, years, rate, dividendYield, extraVariance));
    }

    /**
     * The length of this pricer's life for its tails, in sessions. An event counts as many as have its variance, so that a
     * later expiry never has thinner tails in money.
     */
    public double sessionsForTails(ExpiryPricer pricer, double eventVariance) {
        double secondsPerSession = settings.calendar().tradingSecondsPerSession();
        double ofSession = basis.parameters().uncorrelated().returnVariance(secondsPerSession);
        return pricer.expiry().tradingSeconds() / secondsPerSession + (ofSession > 0 ? eventVariance / ofSession : 0);
    }

    /** Like a night, an event lies ahead until a tick shows its move. */
    public double eventVariance(long nowMicros, long spotMicros, long expiryMicros) {
        return expiryMicros <= nowMicros ? 0 : events.variance(spotMicros, expiryMicros);
    }

    /** Of the events in the next 24 hours, and in the rest of a night or a weekend that those end in. */
    public double eventVarianceOfNextDay(long nowMicros, long spotMicros, long expiryMicros) {
        if (events.isEmpty()) {
            return 0;
        }
        long dayEndMicros = nowMicros + MICROS_PER_DAY;
        long endMicros = Math.max(
                dayEndMicros, settings.calendar().sessionAtOrAfter(dayEndMicros).openMicros());
        return eventVariance(nowMicros, spotMicros, Math.min(expiryMicros, endMicros));
    }

    /**
     * The rates at which an expiry's variance is being used up: over the next day, or over its life if that is shorter.
     * Events are left out.
     */
    public VarianceOutlook.Rates nextDay(long nowMicros, long spotMicros, long expiryMicros) {
        if (outlook == null) {
            double sigma = basis.parameters().sigmaPerSqrtSecond();
            return new VarianceOutlook.Rates(
                    sigma * sigma, nights(nowMicros, spotMicros, expiryMicros) > 0 ? constantNight() : 0);
        }
        TradingCalendar calendar = settings.calendar();
        int nights = Math.min(1, nights(nowMicros, spotMicros, Math.min(expiryMicros, nowMicros + MICROS_PER_DAY)));
        VarianceOutlook.Rates rates =
                calendar.tradingSecondsBetween(nowMicros, expiryMicros) < calendar.tradingSecondsPerSession()
                        ? outlook.between(nowMicros, Math.max(expiryMicros, nowMicros))
                        : outlook.overADay(nowMicros);
        return new VarianceOutlook.Rates(rates.perTradingSecond(), nights * rates.perNight());
    }

    /** Whether the forecast would be applied far further ahead than the stretch of ticks that it has learnt from. */
    public boolean isFarBeyondHistory(double tradingSeconds) {
        double sessions = tradingSeconds / settings.calendar().tradingSecondsPerSession();
        return outlook != null && sessions > FAR_BEYOND_HISTORY * Math.max(1, outlook.historySessions);
    }

    public Forecast.Source source() {
        return outlook == null ? Forecast.Source.CONSTANT : Forecast.Source.FORECAST;
    }

    /** The annual sigma that, over the pricer's trading time alone, would carry the variance of its nights too. */
    public double annualSigma(ExpiryPricer pricer) {
        double rate = Math.pow(pricer.parameters().sigmaPerSqrtSecond(), 2)
                + pricer.expiry().extraVariance() / pricer.expiry().tradingSeconds();
        return Math.sqrt(rate * settings.calendar().tradingSecondsPerYear());
    }

    private double constantNight() {
        return settings.pricing().overnight() ? basis.nightVariance() : 0;
    }
}
