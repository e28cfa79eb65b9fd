package io.kappa.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.kappa.model.Expiry;
import io.kappa.model.ModelParameters;
import io.kappa.model.OptionType;
import io.kappa.model.ReturnProcess;
import io.kappa.simulation.SimulatedBacktest.Scenario;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulatedBacktestTest {
    private static final ReturnProcess PROCESS = new ReturnProcess(new ModelParameters(0.3, 0.004), 0.005);
    private static final Expiry LIFE = new Expiry(0.08, 0.08, 0.05, 0);
    private static final SoldOption CALL = new SoldOption(OptionType.CALL, 100, 90);

    @Test
    void aPutOnAShareWithDividendsIsReplicatedToo() {
        Scenario put = new Scenario(
                PROCESS,
                new Expiry(0.08, 0.08, -0.02, 0.3),
                100,
                new SoldOption(OptionType.PUT, 100, 111),
                TradingCosts.NONE);
        for (HedgeResult result : run(put, 500).subList(0, 2)) {
            assertThat(result.mean()).isCloseTo(0, within(0.005));
            assertThat(result.deviation()).isLessThan(0.035);
        }
    }

    @Test
    void theBlackScholesDeltaLeavesAnErrorThatTheOuDeltaRemoves() {
        List<HedgeResult> results = run(new Scenario(PROCESS, LIFE, 100, CALL, TradingCosts.NONE), 1000);
        assertThat(results.get(2).deviation())
                .isGreaterThan(1.5 * results.get(1).deviation());
    }

    @Test
    void costsAreAShareOfTheTurnoverAndComeOffTheGain() {
        List<HedgeResult> free = run(new Scenario(PROCESS, LIFE, 100, CALL, TradingCosts.NONE), 20);
        List<HedgeResult> costly = run(new Scenario(PROCESS, LIFE, 100, CALL, new TradingCosts(0.001, 0.01)), 20);
        for (int i = 0; i < free.size(); i++) {
            double costs = (free.get(i).hedge() == HedgeStrategy.PSI ? 0.01 : 0.001)
                    * free.get(i).turnover();
            assertThat(costly.get(i).costs()).isCloseTo(costs, within(1e-12));
            // The costs also forgo up to 20 days' interest, or 0.4%.
            assertThat(free.get(i).mean() - costly.get(i).mean()).isBetween(costs, 1.004 * costs);
        }
    }

    @Test
    void aHedgeSetOnceTradesItsOptionsOnceAndItsSharesTwice() {
        List<HedgeResult> results = run(new Scenario(PROCESS, LIFE, 100, CALL, TradingCosts.NONE), 1);
        HedgeResult psi = results.get(0);
        HedgeResult delta = results.get(1);
        assertThat(delta.tiedUpAtSale() / psi.tiedUpAtSale()).isCloseTo(8.54, within(0.005));
        assertThat(psi.turnover()).isEqualTo(psi.tiedUp());
        assertThat(delta.turnover() / delta.tiedUp()).isCloseTo(2, within(0.02));
    }

    @Test
    void aWeakSecondaryOptionIsNotBoughtByTheThousand() {
        HedgeResult psi = run(
                        new Scenario(PROCESS, LIFE, 100, new SoldOption(OptionType.CALL, 100, 300), TradingCosts.NONE),
                        10)
                .get(0);
        assertThat(psi.weakRebalances()).isEqualTo(10L * psi.options());
        assertThat(psi.turnover()).isZero();
    }

    private static List<HedgeResult> run(Scenario scenario, int rebalances) {
        return new SimulatedBacktest(scenario, PathKind.PROJECTED, rebalances).run(400, 1, () -> {});
    }

    /** The expected deviations come from a separate simulation of 20,000 paths. */
    @ParameterizedTest
    @CsvSource({"FILTERED_VELOCITY, 20, 0.193", "FILTERED_VELOCITY, 320, 0.052", "IGNORED_VELOCITY, 320, 0.163"})
    void aFilteredVelocityTakesTheErrorTowardZero(PathKind kind, int rebalances, double deviation) {
        HedgeResult psi = new SimulatedBacktest(
                        new Scenario(PROCESS, LIFE, 100, CALL, TradingCosts.NONE), kind, rebalances)
                .run(2000, 1, () -> {})
                .get(0);

        assertThat(psi.deviation()).isCloseTo(deviation, withinPercentage(8));
    }
}
