package io.kappa.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class FilteredPricerTest {
    private static final double SIGMA = 2e-4;
    private static final double TAU = 120;
    private static final double SECONDS = 200;
    private static final VelocityEstimate KNOWN = new VelocityEstimate(1e-4, 6e-6, 0.4, 0.01, 0.001);

    private static FilteredPricer pricer(
            double sigma, double tau, double seconds, double years, double rate, VelocityEstimate estimate) {
        return new FilteredPricer(
                new ExpiryPricer(new ModelParameters(sigma, tau), new Expiry(seconds, years, rate, 0.02, 1e-7)),
                estimate);
    }

    private static double slope(double at, DoubleUnaryOperator function) {
        return (function.applyAsDouble(at * 1.00001) - function.applyAsDouble(at * 0.99999)) / (0.00002 * at);
    }

    @ParameterizedTest
    @EnumSource(OptionType.class)
    void everyGreekIsASlopeOfThePrice(OptionType type) {
        FilteredPricer pricer = pricer(SIGMA, TAU, SECONDS, 0.01, 0.05, KNOWN);
        Valuation value = pricer.value(type, 100, 100.1);
        ToDoubleFunction<FilteredPricer> price =
                other -> other.value(type, 100, 100.1).price();

        assertThat(value.delta())
                .isCloseTo(slope(100, spot -> pricer.value(type, spot, 100.1).price()), withinPercentage(0.01));
        assertThat(value.gamma())
                .isCloseTo(slope(100, spot -> pricer.value(type, spot, 100.1).delta()), withinPercentage(0.01));
        assertThat(value.vega())
                .isCloseTo(
                        slope(SIGMA, x -> price.applyAsDouble(pricer(x, TAU, SECONDS, 0.01, 0.05, KNOWN))),
                        withinPercentage(0.01));
        assertThat(value.alphaPerSecond())
                .isCloseTo(
                        slope(TAU, x -> price.applyAsDouble(pricer(SIGMA, x, SECONDS, 0.01, 0.05, KNOWN))),
                        withinPercentage(0.01));
        assertThat(value.thetaPerTradingSecond())
                .isCloseTo(
                        -slope(SECONDS, x -> price.applyAsDouble(pricer(SIGMA, TAU, x, 0.01, 0.05, KNOWN))),
                        withinPercentage(0.01));
        assertThat(value.thetaPerCalendarYear())
                .isCloseTo(
                        -slope(0.01, x -> price.applyAsDouble(pricer(SIGMA, TAU, SECONDS, x, 0.05, KNOWN))),
                        withinPercentage(0.01));
        assertThat(value.rho())
                .isCloseTo(
                        slope(0.05, x -> price.applyAsDouble(pricer(SIGMA, TAU, SECONDS, 0.01, x, KNOWN))),
                        withinPercentage(0.01));
    }

    /** The filtered V is normal, with the part of the stationary variance that the filter has explained. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 0.3, 0.9})
    void thePriceAveragesToTheOuPrice(double unexplained) {
        double stationary = 1 / (2 * TAU);
        double deviation = SIGMA * Math.sqrt((1 - unexplained) * stationary);
        double mean = 0;
        for (int step = -400; step <= 400; step++) {
            double z = step / 50.0;
            VelocityEstimate estimate = new VelocityEstimate(0, z * deviation, 0, 0, unexplained * stationary);
            mean += pricer(SIGMA, TAU, SECONDS, 0.01, 0.05, estimate)
                            .value(OptionType.CALL, 100, 100.1)
                            .price()
                    * Math.exp(-z * z / 2)
                    / Math.sqrt(2 * Math.PI)
                    / 50;
        }

        assertThat(mean)
                .isCloseTo(
                        pricer(SIGMA, TAU, SECONDS, 0.01, 0.05, null).plain().price(OptionType.CALL, 100, 100.1),
                        withinPercentage(1e-7));
    }

    @Test
    void aVelocityKnownExactlyGivesThePapersPriceAndHedge() {
        VelocityEstimate exact = new VelocityEstimate(0, 6e-6, 0, 0, 0);
        FilteredPricer near = pricer(SIGMA, TAU, SECONDS, 0.01, 0.05, exact);
        FilteredPricer far = pricer(SIGMA, TAU, 900, 0.02, 0.05, exact);
        Function<FilteredPricer, VelocityPricer> paper = pricer -> VelocityPricer.riskNeutral(
                pricer.plain().parameters(), pricer.plain().expiry());

        PsiHedge expected = paper.apply(near).hedge(OptionType.PUT, 100, 100.1, 6e-6, paper.apply(far), 101);
        PsiHedge hedge = near.hedge(OptionType.PUT, 100, 100.1, far, 101);

        assertThat(hedge.price()).isCloseTo(expected.price(), withinPercentage(1e-8));
        assertThat(hedge.psi().orElseThrow()).isCloseTo(expected.psi().orElseThrow(), withinPercentage(1e-8));
    }
}
