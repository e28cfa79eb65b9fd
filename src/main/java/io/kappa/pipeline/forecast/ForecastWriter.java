package io.kappa.pipeline.forecast;

import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingCalendar;
import io.kappa.model.VelocityEstimate;
import io.kappa.pipeline.Calibration;
import io.kappa.pipeline.Forecast;
import java.util.Collections;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Makes the {@link Forecast} that is published with each calibration. */
public final class ForecastWriter {

    /** The forecast has a term up to the first, second, fifth and twentieth close from now. */
    private static final List<Integer> TERM_CLOSES = List.of(1, 2, 5, 20);

    private final TradingCalendar calendar;
    private final ForecastStage stage;
    private final VelocityStage velocity;

    /** The times of those closes, which are worked out once for each session. */
    private long[] closesMicros = {};

    public ForecastWriter(TradingCalendar calendar, ForecastStage stage, VelocityStage velocity) {
        this.velocity = velocity;
        this.calendar = calendar;
        this.stage = stage;
    }

    /** {@code curve} is null while there is nothing to price with. */
    public Forecast write(
            Calibration calibration,
            @Nullable VarianceCurve curve,
            @Nullable Double modelError,
            List<String> warnings) {
        long nowMicros = Micros.of(calibration.time());
        Double sigmaNow = null;
        Double nightShare = null;
        List<Forecast.Term> terms = List.of();
        if (curve != null) {
            long spotMicros = calibration.spotTime() == null ? nowMicros : Micros.of(calibration.spotTime());
            sigmaNow = curve.pricer(nowMicros, spotMicros, nowMicros, 0, 0)
                    .parameters()
                    .annualSigma(calendar.tradingSecondsPerYear());
            if (closesMicros.length == 0
                    || calendar.sessionAtOrAfter(nowMicros + 1).closeMicros() != closesMicros[0]) {
                closesMicros = closesAfter(nowMicros);
            }
            terms = new LazyForecastTerms(curve, nowMicros, spotMicros, closesMicros);
            VarianceOutlook.Rates day = curve.nextDay(nowMicros, spotMicros, closesMicros[closesMicros.length - 1]);
            double total = day.perNight() + day.perTradingSecond() * calendar.tradingSecondsPerSession();
            nightShare = total > 0 ? day.perNight() / total : 0;
        }
        Forecast.Source source = curve == null ? Forecast.Source.CONSTANT : curve.source();
        Double spot = calibration.spot();
        VelocityEstimate estimate = velocity.estimate();
        return new Forecast(
                calibration.symbol(),
                calibration.time(),
                source,
                sigmaNow,
                nightShare,
                terms,
                stage.timeOfDay(),
                stage.evidence(),
                modelError,
                spot,
                spot == null ? null : velocity.fairSpot(spot),
                estimate == null ? 0 : estimate.velocityPerSecond(),
                warnings);
    }

    private long[] closesAfter(long timeMicros) {
        long[] closes = LongStream.iterate(
                        timeMicros, time -> calendar.sessionAtOrAfter(time + 1).closeMicros())
                .limit(1L + Collections.max(TERM_CLOSES))
                .toArray();
        return TERM_CLOSES.stream().mapToLong(count -> closes[count]).toArray();
    }
}
