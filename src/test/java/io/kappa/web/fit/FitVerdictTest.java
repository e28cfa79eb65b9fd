package io.kappa.web.fit;

import static io.kappa.web.SampleOutputs.correlated;
import static io.kappa.web.SampleOutputs.variances;
import static io.kappa.web.SampleOutputs.warmingUp;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class FitVerdictTest {
    @Test
    void saysHowMuchOneMinuteReturnsUnderstateTheVolatility() {
        FitVerdict verdict = FitVerdict.of(variances("X", 10, 60, 600), correlated("X", 0), null);

        // At t = tau / 2, kappa is 1 - 2 (1 - exp(-1/2)) = 0.2131 of sigma^2 t, and the root of that is 0.4616.
        assertThat(verdict.headline()).contains("120 s", "One-minute returns understate the volatility by 54%");
        // At t = 30 tau it is 29/30, whose root is 0.9832.
        assertThat(verdict.explanation()).contains("20.0% a year", "18.0% to 22.0%", "of 9.2%", "1.7% less");
        assertThat(verdict.warnings()).isEmpty();
    }

    @Test
    void fiveMinuteBarsAreJudgedByFiveMinuteReturns() {
        // 1 - 0.4 (1 - exp(-2.5)) = 0.6328, whose root is 0.7955.
        assertThat(FitVerdict.of(variances("X", 300, 600), correlated("X", 0), null)
                        .headline())
                .contains("5-minute returns understate the volatility by 20%");
    }

    @Test
    void advisesOnTheCalendarOnlyWhenMostTicksFellOutsideIt() {
        assertThat(FitVerdict.of(variances("X"), warmingUp("X", 100, 900), null).warnings())
                .singleElement()
                .asString()
                .contains("900 of 1,000", "--calendar", "--zone");
        assertThat(FitVerdict.of(variances("X"), warmingUp("X", 900, 100), null).warnings())
                .isEmpty();
    }
}
