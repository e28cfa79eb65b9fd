package io.kappa.bench;

import com.opengamma.strata.pricer.impl.option.BlackScholesFormulaRepository;
import io.kappa.model.Expiry;
import io.kappa.model.ExpiryPricer;
import io.kappa.model.ModelParameters;
import io.kappa.model.OptionType;
import io.kappa.model.Valuation;
import java.util.stream.IntStream;
import net.finmath.functions.AnalyticFormulas;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Price, delta, gamma, vega, theta and rho of 200 strikes over 5 expiries. Each library sums the same 6,000 figures. */
@State(Scope.Thread)
public class PricingBenchmark {
    private static final double SECONDS_PER_YEAR = 252 * 390 * 60;

    private final double[] strikes =
            IntStream.range(0, 200).mapToDouble(i -> 75 + 0.25 * i).toArray();
    private final double[] expiryYears = {0.02, 0.08, 0.25, 0.5, 1};

    // Not constants, so that the compiler cannot fold them.
    double spot = 100;
    double sigma = 0.3;
    double rate = 0.04;
    double tauSeconds = 120;

    @Benchmark
    public double kappa() {
        ModelParameters parameters = ModelParameters.ofAnnual(sigma, tauSeconds, SECONDS_PER_YEAR);
        double perRootYear = 1 / Math.sqrt(SECONDS_PER_YEAR);
        double sum = 0;
        for (double years : expiryYears) {
            ExpiryPricer pricer = new ExpiryPricer(parameters, new Expiry(years * SECONDS_PER_YEAR, years, rate, 0));
            for (double strike : strikes) {
                Valuation value = pricer.value(OptionType.CALL, spot, strike);
                double theta = value.thetaPerTradingSecond() * SECONDS_PER_YEAR + value.thetaPerCalendarYear();
                sum += value.price() + value.delta() + value.gamma() + value.vega() * perRootYear + theta + value.rho();
            }
        }
        return sum;
    }

    @Benchmark
    public double strata() {
        double sum = 0;
        for (double years : expiryYears) {
            for (double strike : strikes) {
                sum += BlackScholesFormulaRepository.price(spot, strike, years, sigma, rate, rate, true)
                        + BlackScholesFormulaRepository.delta(spot, strike, years, sigma, rate, rate, true)
                        + BlackScholesFormulaRepository.gamma(spot, strike, years, sigma, rate, rate)
                        + BlackScholesFormulaRepository.vega(spot, strike, years, sigma, rate, rate)
                        + BlackScholesFormulaRepository.theta(spot, strike, years, sigma, rate, rate, true)
                        + BlackScholesFormulaRepository.rho(spot, strike, years, sigma, rate, rate, true);
            }
        }
        return sum;
    }

    @Benchmark
    public double finmath() {
        double sum = 0;
        for (double years : expiryYears) {
            for (double strike : strikes) {
                sum += AnalyticFormulas.blackScholesOptionValue(spot, rate, sigma, years, strike)
                        + AnalyticFormulas.blackScholesOptionDelta(spot, rate, sigma, years, strike)
                        + AnalyticFormulas.blackScholesOptionGamma(spot, rate, sigma, years, strike)
                        + AnalyticFormulas.blackScholesOptionVega(spot, rate, sigma, years, strike)
                        + AnalyticFormulas.blackScholesOptionTheta(spot, rate, sigma, years, strike)
                        + AnalyticFormulas.blackScholesOptionRho(spot, rate, sigma, years, strike);
            }
        }
        return sum;
    }

    public static void main(String[] args) throws RunnerException {
        requireSameFigures();
        OptionsBuilder options = new OptionsBuilder();
        options.include(PricingBenchmark.class.getName())
                .forks(1)
                .warmupIterations(3)
                .warmupTime(TimeValue.seconds(1))
                .measurementIterations(5)
                .measurementTime(TimeValue.seconds(1))
                .verbosity(VerboseMode.SILENT);
        Figures figures = new Figures();
        for (RunResult result : new Runner(options.build()).run()) {
            for (IterationResult run : result.getAggregatedResult().getIterationResults()) {
                figures.add(
                        result.getPrimaryResult().getLabel() + ", chains a second",
                        run.getPrimaryResult().getScore());
            }
        }
        figures.print();
        String strata = "strata, chains a second";
        String finmath = "finmath, chains a second";
        String faster = figures.median(strata) > figures.median(finmath) ? strata : finmath;
        figures.printRatio("kappa, chains a second", faster);
    }

    private static void requireSameFigures() {
        PricingBenchmark chain = new PricingBenchmark();
        chain.tauSeconds = 0;
        if (Math.abs(chain.strata() / chain.kappa() - 1) > 1e-9
                || Math.abs(chain.finmath() / chain.kappa() - 1) > 1e-9) {
            throw new IllegalStateException(
                    "the libraries disagree: " + chain.kappa() + ", " + chain.strata() + ", " + chain.finmath());
        }
    }
}
