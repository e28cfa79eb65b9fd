package io.kappa.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.kappa.calendar.Micros;
import io.kappa.config.Settings;
import io.kappa.model.ExerciseStyle;
import io.kappa.model.OptionType;
import io.kappa.pipeline.engine.Engine;
import io.kappa.pipeline.price.MarketSnapshot;
import io.kappa.pipeline.price.PricedContract;
import io.kappa.pipeline.price.UnpricedContract;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MarketSnapshotTest {
    private static final String NOON = "02T12:00:04";
    private static final Contract CALL = Desk.call("C", 100, "20T16:00", -10);
    private static final Contract PUT = new Contract(
                    "P", Desk.SYMBOL, OptionType.PUT, 104, Desk.at("20T16:00"), 0.05, 0, 0, null, null, null)
            .withStyle(ExerciseStyle.AMERICAN);

    private static Engine engineAt(String time, double spot, String... settings) {
        Engine engine = new Engine(Desk.SYMBOL, Settings.of(settings).instrument(Desk.SYMBOL), output -> {});
        engine.accept(new InstrumentAction(InstrumentAction.Type.DIVIDEND, Trader.micros("10T09:30"), 1));
        IntStream.rangeClosed(-4, 0)
                .forEach(second -> engine.accept(Ticks.of(Trader.micros(time) + second * Micros.PER_SECOND, spot)));
        return engine;
    }

    private static MarketSnapshot market(Engine engine) {
        return engine.snapshot().orElseThrow();
    }

    private static OptionPrice price(MarketSnapshot market, Contract contract) {
        return ((PricedContract) market.value(contract, ContractState.LIVE)).price();
    }

    @Test
    void aShiftGivesThePricesOfAMarketThatReallyMoved() {
        MarketSnapshot market = market(engineAt(NOON, 100, "starting-sigma=30%"));
        MarketSnapshot shifted = market.withSpot(95).withSigmaShiftedBy(0.1).at(Trader.micros("05T10:00:04"));
        MarketSnapshot moved = market(engineAt("05T10:00:04", 95, "starting-sigma=40%"));

        for (Contract contract : List.of(CALL, PUT)) {
            // A shifted sigma lies between two lattices, which adds up to 0.002.
            assertThat(price(shifted, contract).price())
                    .isCloseTo(price(moved, contract).price(), within(0.002));
            assertThat(price(shifted, contract).delta())
                    .isCloseTo(price(moved, contract).delta(), within(0.001));
        }
        assertThat(price(market.withSigmaShiftedBy(-1), CALL).sigmaPerSqrtSecond())
                .isZero();
        assertThatThrownBy(() -> market.at(0)).hasMessageContaining("cannot go back");
    }

    @Test
    void underTheMarketsSigmaSmallShiftsAgreeWithTheGreeksAndEachStrikeKeepsItsSigma() {
        Engine engine = engineAt(NOON, 100, "volatility=market");
        for (int strike : List.of(95, 105)) {
            engine.accept(Desk.call("C" + strike, strike, "20T16:00", 0));
            double mid = strike == 95 ? 5.8 : 0.6;
            engine.accept(new OptionQuote("C" + strike, Trader.micros(NOON), mid - 0.05, mid + 0.05));
        }
        engine.accept(CALL);
        MarketSnapshot market = market(engine);
        OptionPrice now = price(market, CALL);

        double delta = (price(market.withSpot(100.1), CALL).price()
                        - price(market.withSpot(99.9), CALL).price())
                / 0.2;
        double vega = (price(market.withSigmaShiftedBy(0.01), CALL).price()
                        - price(market.withSigmaShiftedBy(-0.01), CALL).price())
                / 2;
        assertThat(delta).isCloseTo(now.delta(), withinPercentage(0.1));
        assertThat(vega).isCloseTo(now.vegaPerPoint(), withinPercentage(0.1));
        assertThat(price(market.withSpot(90).at(Trader.micros("04T12:00")), CALL)
                        .sigmaPerSqrtSecond())
                .isEqualTo(now.sigmaPerSqrtSecond());
    }

    @Test
    void aSnapshotIsKeptUntilAnInputChangesItAndNeverChangesItself() {
        Engine engine = engineAt(NOON, 100, "volatility=market");
        engine.accept(CALL);
        engine.accept(new OptionQuote("C", Trader.micros(NOON), 2.0, 2.1));
        engine.accept(CALL.withPosition(-15)); // That has the surface fitted.
        MarketSnapshot before = market(engine);

        engine.accept(CALL.withPosition(-20));
        engine.accept(PUT);
        assertThat(market(engine)).isSameAs(before);

        engine.accept(new OptionQuote("C", Trader.micros(NOON), 3.0, 3.1));
        assertThat(price(market(engine), CALL).price()).isCloseTo(3.05, within(1e-6));
        assertThat(price(before, CALL).price()).isCloseTo(2.05, within(1e-6));
    }

    @Test
    void withNoSigmaAContractIsUnpriced() {
        assertThat(market(engineAt(NOON, 100)).value(CALL, ContractState.LIVE))
                .isEqualTo(new UnpricedContract(CALL, ContractState.LIVE));
    }
}
