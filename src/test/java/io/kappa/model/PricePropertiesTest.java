package io.kappa.model;

import static io.kappa.model.OptionType.CALL;
import static io.kappa.model.OptionType.PUT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class PricePropertiesTest {
    private static final double SPOT = 100;

    /** A few units in the last place of the larger leg. */
    private static final double ROUNDING = 1e-14;

    record Option(OptionType type, double strike, double sigma, double tau, double time, double rate, double yield) {
        ExpiryPricer pricer() {
            return pricerAt(tau);
        }

        ExpiryPricer pricerAt(double otherTau) {
            return OneClock.pricer(sigma, otherTau, time, rate, this.yield);
        }

        double price() {
            return pricer().price(type, SPOT, strike);
        }

        QuotedOption quoted() {
            return new QuotedOption(type, SPOT, strike, pricer().expiry(), price());
        }

        double rounding() {
            return ROUNDING * Math.max(SPOT, strike);
        }
    }

    /** From seconds to years, with tau from far below the life to far above it, and strikes within 4 deviations. */
    @Provide
    Arbitrary<Option> options() {
        return Combinators.combine(
                        Arbitraries.of(OptionType.class),
                        between(-4, 4),
                        between(0.02, 1.5),
                        between(-4, 3),
                        between(-7, 0.5),
                        between(-0.03, 0.1),
                        between(0, 0.06))
                .as((type, deviations, sigma, logTauOverTime, logTime, rate, dividends) -> {
                    double time = Math.pow(10, logTime);
                    double tau = time * Math.pow(10, logTauOverTime);
                    double deviation = Math.sqrt(new ModelParameters(sigma, tau).returnVariance(time));
                    double strike = SPOT * Math.exp((rate - dividends) * time + deviations * deviation);
                    return new Option(type, strike, sigma, tau, time, rate, dividends);
                });
    }

    @Property(seed = "1", tries = 1000)
    void aCallLessAPutIsTheForward(@ForAll("options") Option option) {
        double forward = SPOT * Math.exp(-option.yield() * option.time())
                - option.strike() * Math.exp(-option.rate() * option.time());
        assertThat(option.pricer().price(CALL, SPOT, option.strike())
                        - option.pricer().price(PUT, SPOT, option.strike()))
                .isCloseTo(forward, within(option.rounding()));
    }

    @Property(seed = "2", tries = 1000)
    void thePriceLiesBetweenItsBounds(@ForAll("options") Option option) {
        assertThat(option.price())
                .isBetween(
                        option.pricer().deterministicPrice(option.type(), SPOT, option.strike()),
                        option.pricer().blackScholesPrice(option.type(), SPOT, option.strike()));
    }

    @Property(seed = "3", tries = 1000)
    void thePriceFallsAsTauRises(@ForAll("options") Option option) {
        assertThat(option.pricerAt(2 * option.tau()).price(option.type(), SPOT, option.strike()))
                .isLessThan(option.price());
    }

    @Property(seed = "4", tries = 1000)
    void aPriceImpliesItsSigma(@ForAll("options") Option option) {
        double vega =
                option.pricer().value(option.type(), SPOT, option.strike()).vega();
        assertThat(option.quoted().impliedSigma(option.tau()).sigmaPerSqrtSecond())
                .isCloseTo(option.sigma(), within(1e-12 * option.sigma() + option.rounding() / vega));
    }

    @Property(seed = "5", tries = 1000)
    void aPriceImpliesItsTau(@ForAll("options") Option option) {
        double alpha =
                option.pricer().value(option.type(), SPOT, option.strike()).alphaPerSecond();
        assertThat(option.quoted().impliedTau(option.sigma()).tauSeconds())
                .isCloseTo(option.tau(), within(1e-12 * option.tau() - option.rounding() / alpha));
    }

    private static Arbitrary<Double> between(double low, double high) {
        return Arbitraries.doubles().between(low, high).ofScale(4).edgeCases(edges -> edges.none());
    }
}
