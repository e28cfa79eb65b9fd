package io.kappa.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The expected values are those of each strike's own lattice, which other tests hold against QuantLib and a tree. */
class SharedLatticesTest {
    private static OptionLife life(double years, double sigma, double tau, double rate, double dividend) {
        List<CashDividend> quarterly = IntStream.range(0, 8)
                .mapToObj(quarter -> new CashDividend(0.04 + quarter / 4.0, dividend))
                .toList();
        return OptionLife.even(
                new ModelParameters(sigma, tau), new Expiry(years, years, rate, 0), UnderlyingKind.SPOT, quarterly);
    }

    @Test
    void pricesAndGreeksStayNearThoseOfEachStrikesOwnLattice() {
        Random random = new Random(31);
        for (int trial = 0; trial < Integer.getInteger("kappa.lives", 24); trial++) {
            double years = 0.05 + 1.2 * random.nextDouble() * random.nextDouble();
            double sigma = 0.1 + 0.5 * random.nextDouble();
            OptionLife life = life(
                    years,
                    sigma,
                    trial % 3 * 0.01,
                    0.07 * random.nextDouble() - 0.01,
                    0.1 * Math.pow(40, random.nextDouble()));
            ExerciseStyle style = trial % 8 < 7 ? ExerciseStyle.AMERICAN : ExerciseStyle.EUROPEAN;
            OptionType type = trial % 2 == 0 ? OptionType.CALL : OptionType.PUT;
            ContractPricer own = new ContractPricer(life, style);
            ContractPricer shared = new ContractPricer(life, style, true);
            for (int option = 0; option < 6; option++) {
                double strike = 100 * Math.exp(1.5 * random.nextGaussian() * sigma * Math.sqrt(years));
                Valuation expected = own.value(type, 100, strike);
                Valuation actual = shared.value(type, 100, strike);

                // The ladder's own tolerance, which a blend reaches only at a kink.
                assertThat(actual.price()).isCloseTo(expected.price(), within(4e-5 * Math.max(strike, 100)));
                assertThat(actual.delta()).isCloseTo(expected.delta(), within(0.005));
                // For one point of sigma, that is 0.02.
                assertThat(actual.vega()).isCloseTo(expected.vega(), within(2.0));
            }
        }
    }

    @Test
    void aValueDoesNotDependOnWhichStrikesWereAskedBefore() {
        OptionLife life = life(0.6, 0.25, 0, 0.04, 0.6);
        ContractPricer used = new ContractPricer(life, ExerciseStyle.AMERICAN, true);
        IntStream.range(70, 130).forEach(strike -> used.value(OptionType.PUT, 100, strike));

        assertThat(used.value(OptionType.PUT, 101, 104.5))
                .isEqualTo(new ContractPricer(life, ExerciseStyle.AMERICAN, true).value(OptionType.PUT, 101, 104.5));
    }

    @Test
    void aSplitDividesThePriceAndChangesNothingElse() {
        double before = new ContractPricer(life(0.6, 0.25, 0, 0.04, 0.6), ExerciseStyle.AMERICAN, true)
                .price(OptionType.PUT, 99, 105);
        double after = new ContractPricer(life(0.6, 0.25, 0, 0.04, 0.2), ExerciseStyle.AMERICAN, true)
                .price(OptionType.PUT, 33, 35);

        assertThat(3 * after).isCloseTo(before, within(1e-9));
    }
}
