package io.kappa.pipeline;

import static io.kappa.model.OptionType.CALL;
import static io.kappa.model.OptionType.PUT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.kappa.model.ExerciseStyle;
import io.kappa.surface.FatTails;
import io.kappa.surface.UnitBlack;
import java.time.Instant;
import java.util.function.DoubleUnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FatTailsTest {
    private static final Instant CLOSE = Desk.at("02T16:00");

    private static OptionPrice price(Contract contract, String... settings) {
        return new Trader(settings)
                .send(contract, Ticks.confirmed(Trader.micros("02T09:30"), 100))
                .last(OptionPrice.class);
    }

    @ParameterizedTest
    @ValueSource(doubles = {94, 96, 98, 100, 102, 104, 106})
    void aPriceIsTheMeanOverAnUncertainVariance(double strike) {
        // The documented law, by the midpoint rule where kappa takes seven points.
        double deviation = 0.3 / Math.sqrt(252);
        double sum = 0;
        for (double normal = -7.995; normal < 8; normal += 0.01) {
            double forward = 100 * Math.exp(-0.1 * deviation * normal - Math.pow(0.1 * deviation, 2) / 2);
            double itsDeviation = deviation * Math.sqrt(0.99 * Math.exp(0.72 * normal - 0.72 * 0.72 / 2));
            sum += 0.01
                    * Math.exp(-normal * normal / 2)
                    / Math.sqrt(2 * Math.PI)
                    * MadeMarket.black(strike < 100 ? PUT : CALL, forward, strike, itsDeviation);
        }
        OptionPrice price =
                price(MadeMarket.option(strike < 100 ? PUT : CALL, strike, CLOSE), "starting-sigma=30%", "tails=fat");

        assertThat(price.price()).isCloseTo(sum, withinPercentage(1));
        assertThat(price.price())
                .as("the record's own sigma gives its price")
                .isCloseTo(
                        MadeMarket.black(
                                price.type(),
                                100,
                                strike,
                                price.sigmaPerSqrtSecond() * Math.sqrt(price.tradingSecondsToExpiry())),
                        withinPercentage(1e-6));
    }

    @Test
    void anAmericanOptionIsWorthWhatItsOwnSigmaGivesAndAGivenSigmaIsLeftAlone() {
        Contract put = new Contract("P", Desk.SYMBOL, PUT, 85, Desk.at("13T16:00"), 0.08, 0, 0, null, null, null)
                .withStyle(ExerciseStyle.AMERICAN);
        OptionPrice fat = price(put, "starting-sigma=30%", "tails=fat");
        Contract given = put.withSigma(fat.sigmaPerSqrtSecond() * Math.sqrt(Desk.SECONDS_PER_YEAR));

        assertThat(fat.price())
                .isGreaterThan(2 * price(put, "starting-sigma=30%").price())
                .isCloseTo(price(given).price(), withinPercentage(0.1));
        assertThat(price(given, "starting-sigma=30%", "tails=fat").price())
                .isEqualTo(price(given, "starting-sigma=30%").price());
    }

    @Property(seed = "29", tries = 200)
    void noButterflyAndNoCalendarSpreadIsNegative(
            @ForAll @IntRange(min = 1, max = 150) int percent,
            @ForAll @DoubleRange(min = 0.01, max = 250) double sessions) {
        DoubleUnaryOperator near = putPrices(percent / 100.0, sessions);
        DoubleUnaryOperator far = putPrices(percent / 100.0, 1.1 * sessions);
        double deviation = percent / 100.0 * Math.sqrt(sessions / 252);
        for (double deviations = -8; deviations < 8; deviations += 0.1) {
            double strike = Math.exp(deviations * deviation);
            double step = 0.02 * deviation * strike;
            assertThat(near.applyAsDouble(strike - step)
                            - 2 * near.applyAsDouble(strike)
                            + near.applyAsDouble(strike + step))
                    .isGreaterThan(-1e-14 * strike);
            assertThat(far.applyAsDouble(strike) - near.applyAsDouble(strike)).isGreaterThan(-1e-14 * strike);
        }
    }

    private static DoubleUnaryOperator putPrices(double sigma, double sessions) {
        double deviation = sigma * Math.sqrt(sessions / 252);
        FatTails tails = new FatTails(deviation, sessions);
        return strike -> UnitBlack.price(strike, deviation * tails.ratioAt(Math.log(strike) / deviation), true);
    }
}
