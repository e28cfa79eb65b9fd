package io.kappa.bench;

import com.opengamma.strata.collect.array.DoubleArray;
import com.opengamma.strata.math.impl.minimization.DoubleRangeLimitTransform;
import com.opengamma.strata.math.impl.minimization.ParameterLimitsTransform;
import com.opengamma.strata.math.impl.minimization.UncoupledParameterTransforms;
import com.opengamma.strata.pricer.impl.option.BlackFormulaRepository;
import com.opengamma.strata.pricer.impl.volatility.smile.SabrFormulaData;
import com.opengamma.strata.pricer.impl.volatility.smile.SabrHaganVolatilityFunctionProvider;
import com.opengamma.strata.pricer.impl.volatility.smile.SabrModelFitter;
import com.opengamma.strata.pricer.impl.volatility.smile.VolatilityFunctionProvider;
import io.kappa.calendar.Micros;
import io.kappa.model.ContractPricer;
import io.kappa.model.ExerciseStyle;
import io.kappa.model.Expiry;
import io.kappa.model.ModelParameters;
import io.kappa.model.OptionLife;
import io.kappa.model.UnderlyingKind;
import io.kappa.pipeline.CalibrationSettings;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.PricingSettings;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.Volatility;
import io.kappa.pipeline.VolatilitySurface;
import io.kappa.pipeline.engine.Engine;
import io.kappa.pipeline.price.MarketSnapshot;
import io.kappa.pipeline.state.ChangedParts;
import io.kappa.pipeline.surface.RealChain;
import io.kappa.pipeline.surface.RealChain.Listed;
import io.kappa.pipeline.surface.SurfaceStage;
import io.kappa.testing.MarketData;
import java.time.Instant;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;

/** Fits a whole real SPX chain, against implying each of its quotes' volatilities once, and against Strata's SABR. */
public final class SurfaceBenchmark {
    private static final VolatilityFunctionProvider<SabrFormulaData> HAGAN =
            SabrHaganVolatilityFunctionProvider.DEFAULT;

    /** One expiry's options out of the money. SABR is given kappa's forward, and its time leaves out finding that. */
    private record Slice(List<Listed> options, double years, double forward, double discountFactor) {}

    private SurfaceBenchmark() {}

    public static void main(String[] args) {
        if (!MarketData.isPresent()) {
            Figures.line("Skipped, as the folder of real data is absent.");
            return;
        }
        RealChain chain = RealChain.days("SPX").findFirst().orElseThrow();
        VolatilitySurface surface = chain.fit(chain.options());
        List<Slice> slices = chain.outOfTheMoney(surface).stream()
                .map(options -> {
                    Instant expiry = options.get(0).contract().expiry();
                    double years = Micros.toYears(Micros.of(expiry) - Micros.of(chain.time()));
                    return new Slice(options, years, surface.forward(expiry), surface.discountFactor(expiry));
                })
                .toList();
        Figures.line(
                "Of %,d options, %,d are out of the money with a bid. Inside the spread: kappa %.1f%%, SABR %.1f%%.",
                chain.options().size(),
                slices.stream().mapToInt(slice -> slice.options().size()).sum(),
                100 * chain.trial(surface, RealChain.Hidden.NONE).shareInside(),
                100.0
                        * slices.stream()
                                .mapToLong(SurfaceBenchmark::insideUnderSabr)
                                .sum()
                        / slices.stream()
                                .mapToInt(slice -> slice.options().size())
                                .sum());

        Figures figures = new Figures();
        String implied = figures.time("kappa, ms to imply each quote's volatility", implyingAll(chain, slices));
        String fit = figures.time("kappa, ms to fit the chain", fitting(chain, 0));
        String live = figures.time(
                "kappa, ms to fit it from quotes of an earlier moment", fitting(chain, 10 * Micros.PER_SECOND));
        String sabr = figures.time(
                "Strata, ms to fit SABR to each expiry",
                () -> slices.stream()
                        .mapToDouble(slice -> sabr(slice).getAlpha())
                        .sum());
        figures.print();
        figures.printRatio(fit, implied);
        figures.printRatio(live, implied);
        figures.printRatio(fit, sabr);
    }

    /** The quickest way that kappa has: each expiry's pricer is made beforehand. */
    private static DoubleSupplier implyingAll(RealChain chain, List<Slice> slices) {
        Map<Instant, ContractPricer> byExpiry = new HashMap<>();
        for (Slice slice : slices) {
            double rate = -Math.log(slice.discountFactor()) / slice.years();
            Expiry expiry = new Expiry(
                    slice.years(),
                    slice.years(),
                    rate,
                    rate - Math.log(slice.forward() / chain.spot()) / slice.years());
            byExpiry.put(
                    slice.options().get(0).contract().expiry(),
                    new ContractPricer(
                            new OptionLife(new ModelParameters(0.2, 0), expiry, UnderlyingKind.SPOT, List.of()),
                            ExerciseStyle.EUROPEAN));
        }
        List<Listed> options = chain.options();
        List<ContractPricer> pricers = options.stream()
                .map(one -> byExpiry.get(one.contract().expiry()))
                .toList();
        return () -> IntStream.range(0, options.size())
                .mapToDouble(index -> {
                    Listed one = options.get(index);
                    return pricers.get(index)
                            .impliedSigma(
                                    one.contract().type(),
                                    chain.spot(),
                                    one.contract().strike(),
                                    (one.bid() + one.ask()) / 2)
                            .orElse(0);
                })
                .sum();
    }

    /** From the latest quotes to every expiry's forward and smile, as the engine does it. */
    private static DoubleSupplier fitting(RealChain chain, long ageMicros) {
        InstrumentSettings settings = new InstrumentSettings(
                chain.calendar(),
                CalibrationSettings.DEFAULTS,
                PricingSettings.DEFAULTS.withVolatility(Volatility.SURFACE));
        Engine engine = new Engine("SPX", InstrumentSettings.defaults(chain.calendar()), output -> {});
        long timeMicros = Micros.of(chain.time());
        chain.options().forEach(one -> engine.accept(one.contract()));
        chain.options()
                .forEach(one -> engine.accept(
                        new OptionQuote(one.contract().id(), timeMicros - ageMicros, one.bid(), one.ask())));
        engine.accept(Ticks.confirmed(timeMicros, chain.spot()));
        MarketSnapshot market = engine.snapshot().orElseThrow();
        return () -> {
            SurfaceStage stage = new SurfaceStage(settings, new ChangedParts());
            stage.refit(market.quotes().expiries(), timeMicros, market.forFit(), id -> true);
            return stage.slicesAt(timeMicros).get(0).smile().atTheMoneyDeviation();
        };
    }

    /** With beta fixed next to 1, and each volatility weighted by its spread. */
    private static SabrFormulaData sabr(Slice slice) {
        int count = slice.options().size();
        double[] strikes = new double[count];
        double[] volatilities = new double[count];
        double[] errors = new double[count];
        for (int i = 0; i < count; i++) {
            Listed one = slice.options().get(i);
            strikes[i] = one.contract().strike();
            volatilities[i] = BlackFormulaRepository.impliedVolatility(
                    (one.bid() + one.ask()) / 2 / slice.discountFactor(),
                    slice.forward(),
                    strikes[i],
                    slice.years(),
                    strikes[i] >= slice.forward());
            errors[i] = Math.max(
                    1e-4,
                    (one.ask() - one.bid())
                            / 2
                            / BlackFormulaRepository.vega(slice.forward(), strikes[i], slice.years(), volatilities[i]));
        }
        BitSet fixed = new BitSet();
        fixed.set(1);
        SabrModelFitter fitter = new SabrModelFitter(
                slice.forward(),
                DoubleArray.ofUnsafe(strikes),
                slice.years(),
                DoubleArray.ofUnsafe(volatilities),
                DoubleArray.ofUnsafe(errors),
                HAGAN);
        DoubleArray start = DoubleArray.of(0.15, 0.99, -0.6, 0.7 / Math.sqrt(slice.years()));
        // Strata's own limit on the volatility of volatility is far too low for an expiry of days.
        ParameterLimitsTransform[] limits = {
            new DoubleRangeLimitTransform(0, 5), new DoubleRangeLimitTransform(0, 1),
            new DoubleRangeLimitTransform(-0.999, 0.999), new DoubleRangeLimitTransform(0.01, 100)
        };
        return fitter.toSmileModelData(fitter.solve(start, new UncoupledParameterTransforms(start, limits, fixed))
                .getModelParameters());
    }

    private static long insideUnderSabr(Slice slice) {
        SabrFormulaData fitted = sabr(slice);
        return slice.options().stream()
                .filter(one -> {
                    double strike = one.contract().strike();
                    double volatility = HAGAN.volatility(slice.forward(), strike, slice.years(), fitted);
                    return one.holds(slice.discountFactor()
                            * BlackFormulaRepository.price(
                                    slice.forward(), strike, slice.years(), volatility, strike >= slice.forward()));
                })
                .count();
    }
}
