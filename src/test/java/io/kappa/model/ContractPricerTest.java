package io.kappa.model;

import static io.kappa.model.ExerciseStyle.AMERICAN;
import static io.kappa.model.ExerciseStyle.EUROPEAN;
import static io.kappa.model.OptionType.CALL;
import static io.kappa.model.OptionType.PUT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.DoubleRange;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The model's "second" is a year here, as in the reference file. */
class ContractPricerTest {
    private static final double STRIKE = 100;

    /** The accuracy that the manual states. */
    private static final double ACCURACY = 0.002;

    record Option(
            OptionType type,
            double spot,
            double years,
            double sigma,
            double tau,
            double rate,
            double yield,
            List<CashDividend> dividends) {
        ContractPricer pricer(ExerciseStyle style) {
            return pricer(style, UnderlyingKind.SPOT);
        }

        ContractPricer pricer(ExerciseStyle style, UnderlyingKind kind) {
            return new ContractPricer(
                    OptionLife.even(
                            new ModelParameters(sigma, tau),
                            new Expiry(years, years, rate, this.yield),
                            kind,
                            dividends),
                    style);
        }

        double american() {
            return pricer(AMERICAN).price(type, spot, STRIKE);
        }

        double european() {
            return pricer(EUROPEAN).price(type, spot, STRIKE);
        }

        Option moved(double bySpot, double byYears, double bySigma, double byTau, double byRate) {
            return new Option(
                    type,
                    spot + bySpot,
                    years + byYears,
                    sigma + bySigma,
                    tau + byTau,
                    rate + byRate,
                    this.yield,
                    dividends.stream()
                            .map(dividend -> new CashDividend(dividend.years() + byYears, dividend.amount()))
                            .toList());
        }
    }

    @Provide
    Arbitrary<Option> options() {
        return Combinators.combine(
                        Arbitraries.of(OptionType.class),
                        between(-3, 3),
                        between(-3, 0),
                        between(0.02, 0.8),
                        Arbitraries.of(0.0, 0.01, 1.0),
                        between(-0.03, 0.06),
                        between(-0.03, 0.06),
                        Arbitraries.of(0.0, 0.0, 0.01, 0.5, 1.0))
                .as((type, deviations, logYears, sigma, tauShare, rate, dividendYield, exShare) -> {
                    double years = Math.pow(10, logYears);
                    return new Option(
                            type,
                            STRIKE * Math.exp(deviations * sigma * Math.sqrt(years)),
                            years,
                            sigma,
                            tauShare * years,
                            rate,
                            dividendYield,
                            exShare == 0 ? List.of() : List.of(new CashDividend(exShare * years, 1.5)));
                });
    }

    private static Arbitrary<Double> between(double low, double high) {
        return Arbitraries.doubles().between(low, high).ofScale(4);
    }

    @Property(seed = "1", tries = 300)
    void neverBelowTheEuropeanPriceOrTheIntrinsicValue(@ForAll("options") Option option) {
        assertThat(option.american())
                .isGreaterThanOrEqualTo(option.european())
                .isGreaterThanOrEqualTo(option.type().payoff(option.spot(), STRIKE));
        assertThat(option.pricer(AMERICAN).earlyExercisePremium(option.type(), option.spot(), STRIKE))
                .isCloseTo(option.american() - option.european(), within(1e-9));
    }

    @Property(seed = "2", tries = 100)
    void continuousInTheSpotAcrossEveryNodeAndEdge(@ForAll("options") Option option) {
        ContractPricer pricer = option.pricer(AMERICAN);
        double step = option.sigma() * Math.sqrt(option.years()) / 200;
        for (double spot = STRIKE * Math.exp(-1500 * step); spot < STRIKE * Math.exp(1500 * step); spot *= 1 + step) {
            // No delta is larger than the share's growth at a yield of -3%.
            assertThat(pricer.price(option.type(), spot * (1 + step), STRIKE))
                    .isCloseTo(pricer.price(option.type(), spot, STRIKE), within(1.04 * spot * step + ACCURACY / 4));
        }
    }

    @Property(seed = "3", tries = 200)
    void continuousInTime(@ForAll("options") Option option) {
        assertThat(option.moved(0, 1e-5 * option.years(), 0, 0, 0).american())
                .isCloseTo(option.american(), within(ACCURACY / 2));
    }

    @ParameterizedTest
    @CsvSource({
        "PUT, 95, 0.5, 0.3, 0.1, 0.06, 0",
        "PUT, 88, 1, 0.25, 2, 0.05, 0.01",
        "CALL, 110, 0.5, 0.3, 0.05, 0.02, 0.08",
        "PUT, 90, 1, 0.1, 0.1, -0.01, -0.04",
        "CALL, 115, 1, 0.15, 0, -0.03, 0",
        "PUT, 99.5, 2, 0.03, 0, 0.08, 0",
        "PUT, 35, 2, 0.12, 0, 0.02, 0.05"
    })
    void agreesWithABinomialTreeOnKappasClockAlsoAtNegativeRates(
            OptionType type, double spot, double years, double sigma, double tau, double rate, double dividendYield) {
        Option option = new Option(type, spot, years, sigma, tau, rate, dividendYield, List.of());

        assertThat(option.american())
                .isCloseTo((tree(option, 4000) + tree(option, 4001)) / 2, within(ACCURACY))
                .isGreaterThan(option.european() + 0.01);
    }

    /** Each step holds the same variance, and so the steps near the expiry last longer. */
    private static double tree(Option option, int steps) {
        DoubleUnaryOperator kappa = t -> Math.pow(option.sigma(), 2)
                * (option.tau() == 0 ? t : t + option.tau() * Math.expm1(-t / option.tau()));
        double stepVariance = kappa.applyAsDouble(option.years()) / steps;
        double up = Math.exp(Math.sqrt(stepVariance));
        double chance = 1 / (1 + up);
        double[] values = new double[steps + 1];
        for (int step = steps; step >= 0; step--) {
            double varianceLeft = (steps - step) * stepVariance;
            double passed = step == 0
                    ? 0
                    : option.years()
                            - (step == steps
                                    ? 0
                                    : new BrentSolver(1e-13)
                                            .solve(200, t -> kappa.applyAsDouble(t) - varianceLeft, 0, option.years()));
            double spot = option.spot() * Math.exp((option.rate() - option.yield()) * passed) * Math.pow(up, -step);
            double discount = Math.exp(-option.rate() * passed);
            for (int node = 0; node <= step; node++, spot *= up * up) {
                values[node] = Math.max(
                        discount * option.type().payoff(spot, STRIKE),
                        step == steps ? 0 : chance * values[node + 1] + (1 - chance) * values[node]);
            }
        }
        return values[0];
    }

    @ParameterizedTest
    @CsvSource({"PUT, 96, 0", "PUT, 104, 2", "CALL, 104, 2"})
    void greeksAreTheSlopesOfThePrice(OptionType type, double spot, double dividend) {
        Option option = new Option(type, spot, 0.5, 0.3, 0.05, 0.05, 0, List.of(new CashDividend(0.35, dividend)));
        Valuation value = option.pricer(AMERICAN).value(type, spot, STRIKE);

        // The differences are across lattices, whose errors of about 1e-4 they magnify.
        assertThat(value.delta())
                .isCloseTo(Oracles.slope(by -> option.moved(by, 0, 0, 0, 0).american(), 0, 1), withinPercentage(0.2));
        assertThat(value.gamma())
                .isCloseTo(Oracles.curvature(by -> option.moved(by, 0, 0, 0, 0).american(), 0, 1), withinPercentage(1));
        assertThat(value.vega())
                .isCloseTo(
                        Oracles.slope(by -> option.moved(0, 0, by, 0, 0).american(), 0, 0.02), withinPercentage(0.5));
        assertThat(value.rho())
                .isCloseTo(Oracles.slope(by -> option.moved(0, 0, 0, 0, by).american(), 0, 0.005), withinPercentage(1));
        assertThat(value.alphaPerSecond())
                .isCloseTo(Oracles.slope(by -> option.moved(0, 0, 0, by, 0).american(), 0, 0.01), withinPercentage(1));
        assertThat(value.thetaPerTradingSecond() + value.thetaPerCalendarYear())
                .isCloseTo(-Oracles.slope(by -> option.moved(0, by, 0, 0, 0).american(), 0, 0.02), withinPercentage(1));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1e-6})
    void withNoVarianceTheHolderPicksTheBestMoment(double sigma) {
        List<CashDividend> dividend = List.of(new CashDividend(0.25, 5));

        assertThat(new Option(PUT, 90, 1, sigma, 0, 0.05, 0, List.of()).american())
                .isEqualTo(10);
        assertThat(new Option(PUT, 90, 1, sigma, 0, 0.05, 0, dividend).american())
                .as("just after it")
                .isCloseTo(105 * Math.exp(-0.05 * 0.25) - 90, within(1e-4));
        assertThat(new Option(CALL, 110, 1, sigma, 0, 0.05, 0, dividend).american())
                .as("just before it")
                .isCloseTo(110 - 100 * Math.exp(-0.05 * 0.25), within(1e-4));
    }

    @Test
    void withNoTimeLeftThePriceIsThePayoff() {
        assertThat(new Option(PUT, 90, 0, 0.3, 0.1, 0.05, 0, List.of(new CashDividend(0.1, 5))).american())
                .isEqualTo(10);
    }

    @Property(seed = "4", tries = 100)
    void aDividendAtTheExpiryIsAHigherStrikeUnlessACallIsExercisedFirst(@ForAll("options") Option any) {
        Option option = new Option(
                any.type(),
                any.spot(),
                any.years(),
                any.sigma(),
                any.tau(),
                Math.abs(any.rate()),
                0,
                List.of(new CashDividend(any.years(), 2)));
        ExpiryPricer closed = option.pricer(EUROPEAN).plain();

        assertThat(option.european())
                .isCloseTo(closed.price(option.type(), option.spot(), STRIKE + 2), within(ACCURACY));
        assertThat(option.pricer(AMERICAN).price(CALL, option.spot(), STRIKE))
                .isCloseTo(closed.price(CALL, option.spot(), STRIKE), within(ACCURACY));
    }

    @Test
    void aDividendCannotTakeTheShareBelowZero() {
        assertThat(new Option(PUT, 1, 1, 0.3, 0, 0, 0, List.of(new CashDividend(0.5, 50))).european())
                .isCloseTo(STRIKE, within(ACCURACY));
    }

    @ParameterizedTest
    @EnumSource(ExerciseStyle.class)
    void aFuturesRhoComesOfDiscountingAlone(ExerciseStyle style) {
        Option option = new Option(CALL, 105, 1, 0.3, 0, 0.05, 0, List.of());
        double rho = option.pricer(style, UnderlyingKind.FUTURE)
                .value(CALL, 105, STRIKE)
                .rho();

        assertThat(rho)
                .isNegative()
                .isCloseTo(
                        Oracles.slope(
                                by -> option.moved(0, 0, 0, 0, by)
                                        .pricer(style, UnderlyingKind.FUTURE)
                                        .price(CALL, 105, STRIKE),
                                0,
                                0.01),
                        withinPercentage(1));
    }

    @Property(seed = "5", tries = 100)
    void anotherSigmaOrMomentNeedsNoLatticeOfItsOwn(@ForAll("options") Option option) {
        Option other = option.moved(0, 0, 0.37 * option.sigma(), 0, 0);
        Option earlier = option.moved(0, 1e-4 * option.years(), 0, 0, 0);

        assertThat(option.pricer(AMERICAN).withSigma(other.sigma()).price(option.type(), option.spot(), STRIKE))
                .isCloseTo(other.american(), within(2 * ACCURACY));
        assertThat(earlier.pricer(AMERICAN)
                        .at(option.pricer(AMERICAN).plain(), null)
                        .price(option.type(), option.spot(), STRIKE))
                .isCloseTo(option.american(), within(ACCURACY));
    }

    @Property(seed = "6", tries = 100)
    void aPriceImpliesItsSigma(@ForAll("options") Option option, @ForAll ExerciseStyle style) {
        ContractPricer pricer = option.pricer(style);
        Valuation value = pricer.value(option.type(), option.spot(), STRIKE);
        Assume.that(value.vega() * option.sigma() > 0.01
                && value.price() > pricer.deterministicPrice(option.type(), option.spot(), STRIKE) + 0.001);
        boolean isClosed = style == EUROPEAN && option.dividends().isEmpty();

        assertThat(pricer.withSigma(0.25)
                        .impliedSigma(option.type(), option.spot(), STRIKE, value.price())
                        .orElseThrow())
                .isCloseTo(option.sigma(), within(isClosed ? 1e-11 : 1e-6));
    }

    @Property(seed = "7", tries = 200)
    void pricesBetweenQuotedStrikesAreMonotoneAndConvexHoweverRoughTheQuotes(@ForAll long seed) {
        ContractPricer pricer = new Option(CALL, 100, 0.1, 0.25, 0, 0.03, 0, List.of()).pricer(EUROPEAN);
        Random random = new Random(seed);
        double roughness = random.nextDouble() * 0.2;
        TreeMap<Double, Double> sigmas = new TreeMap<>();
        for (double strike = 85; strike < 115; strike += 1 + random.nextInt(8)) {
            sigmas.put(strike, 0.3 - 0.004 * (strike - 100) + roughness * (random.nextDouble() - 0.5));
        }
        Smile smile = new Smile(pricer, 100, sigmas);
        DoubleUnaryOperator call =
                strike -> pricer.withSigma(smile.sigmaAt(strike)).price(CALL, 100, strike);

        for (double strike = sigmas.firstKey() + 0.25; strike < sigmas.lastKey(); strike += 0.25) {
            double here = call.applyAsDouble(strike);
            assertThat(call.applyAsDouble(strike + 0.25))
                    .isLessThanOrEqualTo(here + 1e-9)
                    .isGreaterThanOrEqualTo(2 * here - call.applyAsDouble(strike - 0.25) - 1e-9);
        }
    }

    @Test
    void aSmoothSmileIsFollowedBetweenItsStrikes() {
        DoubleUnaryOperator truth = strike -> 0.3 - 0.004 * (strike - 100);
        TreeMap<Double, Double> sigmas = new TreeMap<>();
        DoubleStream.of(85, 90, 95, 100, 105, 110, 115)
                .forEach(strike -> sigmas.put(strike, truth.applyAsDouble(strike)));
        Smile smile = new Smile(new Option(CALL, 100, 0.1, 0.25, 0, 0.03, 0, List.of()).pricer(EUROPEAN), 100, sigmas);

        // Sigma changes by 0.02 from one strike to the next.
        DoubleStream.of(87, 92.5, 101, 108, 114)
                .forEach(strike ->
                        assertThat(smile.sigmaAt(strike)).isCloseTo(truth.applyAsDouble(strike), within(0.02 / 5)));
    }

    @Property(seed = "8", tries = 1000)
    void aVarianceImpliesItsTau(@ForAll @DoubleRange(min = -6, max = 6) double logTau) {
        double tau = Math.pow(10, logTau);

        assertThat(new ModelParameters(0.3, 0)
                        .tauFor(new ModelParameters(0.3, tau).returnVariance(1), 1)
                        .orElseThrow())
                .isCloseTo(tau, withinPercentage(1e-6));
    }
}
