package io.kappa.pipeline.calibrate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.kappa.calendar.Calendars;
import io.kappa.calendar.TradingCalendar;
import io.kappa.model.ModelParameters;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.feed.Tick;
import io.kappa.pipeline.variance.MeasuredVariances;
import io.kappa.pipeline.variance.VarianceStage;
import io.kappa.simulation.TickSimulator;
import java.time.Duration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class EfficientFitterTest {
    private static final TradingCalendar CALENDAR = Calendars.named("24x7");
    private static final int TICKS_PER_MINUTE = 6;

    private final TickSimulator feed = TickSimulator.of("A", CALENDAR, new ModelParameters(1e-4, 120))
            .seed(3)
            .spacing(Duration.ofSeconds(10))
            .build();
    private final VarianceStage variance = new VarianceStage(InstrumentSettings.defaults(CALENDAR));
    private final EfficientFitter fitter = new EfficientFitter(CALENDAR::tradingMicrosAt, () -> {});
    private EfficientFit first;

    @BeforeEach
    void weighTwoDays() {
        MeasuredVariances measured = measureAfter(2 * 24 * 60 + 30, 0);
        first = fitter.improve(FittedCurve.best(measured, LagWeighting.relative(measured)), measured);
    }

    /** Every other price is raised by {@code bounce}. */
    private MeasuredVariances measureAfter(int minutes, double bounce) {
        for (int i = 0; i < minutes * TICKS_PER_MINUTE; i++) {
            Tick tick = feed.next();
            variance.add(Ticks.of(tick.timeMicros(), tick.price() * (1 + i % 2 * bounce)));
        }
        return variance.measure(feed.nextTimeMicros());
    }

    @Test
    void aFitUnderKeptWeightsIsWhatAFullSearchFindsUnderThem() {
        MeasuredVariances later = measureAfter(10, 0);

        FittedCurve followed = fitter.follow(later, true).curve();

        FittedCurve searched = FittedCurve.best(later, first.weighting().on(later));
        assertThat(followed).isNotEqualTo(first.curve());
        assertThat(followed.tauSeconds()).isCloseTo(searched.tauSeconds(), withinPercentage(0.1));
        assertThat(followed.variancePerSecond()).isCloseTo(searched.variancePerSecond(), withinPercentage(0.1));
    }

    @Test
    void weightsEndAfterAQuarterOfAnHourOrWhenTheTauGoes() {
        MeasuredVariances later = measureAfter(14, 0);

        assertThat(fitter.follow(later, true)).isNotNull();
        assertThat(fitter.follow(later, false)).isNull();
        assertThat(fitter.follow(measureAfter(1, 0), true)).isNull();
    }

    @Test
    void weightsEndAtOnceWhenPricesLeaveTheModel() {
        assertThat(fitter.follow(measureAfter(2, 0.001), true)).isNull();
    }
}
