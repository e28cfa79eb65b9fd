package io.kappa.pipeline.forecast;

import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.calendar.TradingClock;
import io.kappa.model.ExpiryPricer;
import io.kappa.pipeline.Forecast;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A forecast's list of terms, worked out when it is first read. A run over files makes a forecast each minute, and
 * mostly reads only the last. Thread-safe.
 */
final class LazyForecastTerms extends AbstractList<Forecast.Term> {
    private static final int[] MINUTES = {5, 30, 120};

    private final VarianceCurve curve;
    private final TradingCalendar calendar;
    private final long nowMicros;
    private final long spotMicros;
    private final long[] closesMicros;
    private volatile @Nullable List<Forecast.Term> known;

    LazyForecastTerms(VarianceCurve curve, long nowMicros, long spotMicros, long[] closesMicros) {
        this.curve = curve;
        this.calendar = curve.settings().calendar();
        this.nowMicros = nowMicros;
        this.spotMicros = spotMicros;
        this.closesMicros = closesMicros;
    }

    @Override
    public Forecast.Term get(int index) {
        return terms().get(index);
    }

    @Override
    public int size() {
        return terms().size();
    }

    private List<Forecast.Term> terms() {
        List<Forecast.Term> terms = known;
        if (terms == null) {
            long[] expiries = expiriesMicros();
            terms = new ArrayList<>(expiries.length);
            for (int i = 0; i < expiries.length; i++) {
                if (i == 0 || expiries[i] != expiries[i - 1]) {
                    terms.add(term(expiries[i]));
                }
            }
            known = terms;
        }
        return terms;
    }

    private long[] expiriesMicros() {
        long[] expiries = Arrays.copyOf(closesMicros, closesMicros.length + MINUTES.length);
        for (int i = 0; i < MINUTES.length; i++) {
            expiries[closesMicros.length + i] = TradingClock.after(calendar, nowMicros, 60 * MINUTES[i]);
        }
        Arrays.sort(expiries);
        return expiries;
    }

    private Forecast.Term term(long expiryMicros) {
        ExpiryPricer pricer = curve.pricer(nowMicros, spotMicros, expiryMicros, 0, 0);
        return new Forecast.Term(
                Micros.toInstant(expiryMicros),
                pricer.expiry().tradingSeconds(),
                curve.nights(nowMicros, spotMicros, expiryMicros),
                pricer.variance(),
                curve.annualSigma(pricer),
                pricer.parameters().annualSigma(calendar.tradingSecondsPerYear()));
    }
}
