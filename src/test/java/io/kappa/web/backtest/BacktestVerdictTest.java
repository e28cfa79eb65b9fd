package io.kappa.web.backtest;

import static org.assertj.core.api.Assertions.assertThat;

import io.kappa.simulation.BacktestReport;
import io.kappa.simulation.HedgeResult;
import io.kappa.simulation.HedgeStrategy;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BacktestVerdictTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0    | 0.1  | 0.2 | 0.3 | The best hedge was psi, with a root mean square error of 10.0%
            -0.4 | 0.3  | 0.4 | 0.2 | The best hedge was Black-Scholes delta, with a root mean square error of 20.0%
            -0.4 | 0.1  | 0.3 | 0.3 | The best hedges were OU delta and Black-Scholes delta
            -0.4 | 0.3  | 0.5 | 0.5 | No hedge was best: each had a root mean square error of 50.0%
            """)
    void namesTheHedgeWithTheLeastErrorCountingASteadyLoss(
            double psiMean, double psi, double delta, double blackScholes, String words) {
        List<HedgeResult> results = List.of(
                result(HedgeStrategy.PSI, psiMean, psi),
                result(HedgeStrategy.OU_DELTA, 0, delta),
                result(HedgeStrategy.BLACK_SCHOLES_DELTA, 0, blackScholes));

        assertThat(BacktestVerdict.of(new BacktestReport.Part("X", "", results)))
                .startsWith(words);
    }

    private static HedgeResult result(HedgeStrategy hedge, double mean, double deviation) {
        return new HedgeResult("X", hedge, 10, 100, 1, mean, deviation, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 0, 10, 0);
    }
}
