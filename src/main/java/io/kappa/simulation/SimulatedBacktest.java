package io.kappa.simulation;

import io.kappa.model.Expiry;
import io.kappa.model.ExpiryPricer;
import io.kappa.model.FilteredPricer;
import io.kappa.model.ModelParameters;
import io.kappa.model.Moments;
import io.kappa.model.OptionType;
import io.kappa.model.PsiHedge;
import io.kappa.model.ReturnProcess;
import io.kappa.model.VelocityEstimate;
import io.kappa.model.VelocityPricer;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Sells the same option on many simulated paths, and rebalances its hedges at evenly spaced moments of its life. Make
 * one for each kind of path and number of rebalances, and {@link #run} it. Not thread-safe.
 */
public final class SimulatedBacktest {
    private final Scenario scenario;
    private final PathKind kind;
    private final List<StepPricers> stepPricers;
    private final CorrelatedPath.Step correlatedStep;

    /** Null unless the seller filters a velocity. */
    private final @Nullable Moments filterStep;

    private final double stepDrift;
    private final double interestFactor;
    private final double dividendFactor;

    /** The true process, which the seller knows, and the option that is sold at {@code spot}. */
    public record Scenario(
            ReturnProcess process, Expiry expiry, double spot, SoldOption option, TradingCosts tradingCosts) {
        /** Whether the premium is large enough to measure gains against. */
        public boolean isWorthSelling() {
            return RebalanceInputs.isWorthSelling(
                    new ExpiryPricer(process.parameters(), expiry).price(option.type(), spot, option.strike()), spot);
        }
    }

    /**
     * The pricers at one rebalance, which every path shares.
     *
     * @param projectedDeviation the standard deviation of the next step's log return on a {@link PathKind#PROJECTED}
     *     path
     */
    private record StepPricers(
            ExpiryPricer model, ExpiryPricer blackScholes, VelocityPricer givenVelocity, double projectedDeviation) {}

    public SimulatedBacktest(Scenario scenario, PathKind kind, int rebalances) {
        Expiry life = scenario.expiry();
        double stepSeconds = life.tradingSeconds() / rebalances;
        this.scenario = scenario;
        this.kind = kind;
        this.stepPricers = IntStream.range(0, rebalances)
                .mapToObj(done -> pricersAt(scenario, rebalances - done, rebalances))
                .toList();
        this.correlatedStep = CorrelatedPath.Step.of(scenario.process().parameters(), stepSeconds);
        double tauSeconds = scenario.process().parameters().tauSeconds();
        this.filterStep = kind == PathKind.FILTERED_VELOCITY && tauSeconds > 0
                ? VelocityEstimate.step(tauSeconds, stepSeconds)
                : null;
        this.stepDrift = scenario.process().driftPerSecond() * stepSeconds;
        this.interestFactor = Math.exp(life.rate() * life.years() / rebalances);
        this.dividendFactor = Math.exp(life.yield() * life.years() / rebalances);
    }

    /** One result for each strategy. The strategies share their paths, and {@code afterPath} runs after each. */
    public List<HedgeResult> run(int paths, long seed, Runnable afterPath) {
        OptionSeller seller = new OptionSeller(scenario.tradingCosts());
        RandomGenerator random = new SplittableRandom(seed);
        for (int path = 0; path < paths; path++) {
            hedgeOnePath(seller, random);
            afterPath.run();
        }
        return seller.results(kind.label(), stepPricers.size());
    }

    private void hedgeOnePath(OptionSeller seller, RandomGenerator random) {
        CorrelatedPath path = new CorrelatedPath(scenario.process().parameters(), random);
        double spot = scenario.spot();
        VelocityEstimate filtered = filterStep == null
                ? null
                : VelocityEstimate.unknown(scenario.process().parameters().tauSeconds(), 0);
        for (int step = 0; step < stepPricers.size(); step++) {
            StepPricers pricers = stepPricers.get(step);
            RebalanceInputs inputs = rebalanceInputs(pricers, spot, path.velocityPerSecond(), filtered);
            if (step == 0) {
                seller.sell(inputs);
            } else {
                seller.rebalance(inputs);
            }
            double shock = kind == PathKind.PROJECTED
                    ? pricers.projectedDeviation() * random.nextGaussian()
                    : path.advance(correlatedStep);
            spot *= Math.exp(stepDrift + shock);
            if (filtered != null && filterStep != null) {
                filtered = filtered.after(filterStep, shock, 0);
            }
            seller.accrue(interestFactor, dividendFactor);
        }
        seller.settle(scenario.option(), spot);
    }

    private RebalanceInputs rebalanceInputs(
            StepPricers pricers, double spot, double velocity, @Nullable VelocityEstimate filtered) {
        OptionType type = scenario.option().type();
        double strike = scenario.option().strike();
        double secondaryStrike = scenario.option().secondaryStrike();
        PsiHedge hedge = kind == PathKind.PROJECTED || kind == PathKind.HIDDEN_VELOCITY
                ? pricers.model().hedge(type, spot, strike, pricers.model(), secondaryStrike)
                : pricers.givenVelocity().hedge(type, spot, strike, velocity, pricers.givenVelocity(), secondaryStrike);
        if (kind == PathKind.FILTERED_VELOCITY || kind == PathKind.IGNORED_VELOCITY) {
            FilteredPricer believed = new FilteredPricer(pricers.model(), filtered);
            PsiHedge own = believed.hedge(
                    type,
                    filtered == null ? spot : spot * driftFactor(pricers.model()),
                    strike,
                    believed,
                    secondaryStrike);
            hedge = new PsiHedge(hedge.price(), own.delta(), own.deltaCost(), hedge.secondaryPrice(), own.psi());
        }
        return new RebalanceInputs(
                spot, hedge, pricers.blackScholes().value(type, spot, strike).delta());
    }

    /**
     * Prices given the velocity follow the true drift, and the seller's own pricer the risk-neutral one. The seller
     * knows the true drift, and allows for it by multiplying the spot by this factor.
     */
    private double driftFactor(ExpiryPricer model) {
        Expiry left = model.expiry();
        return Math.exp(scenario.process().driftPerSecond() * left.tradingSeconds()
                - (left.rate() - left.yield()) * left.years()
                + model.variance() / 2);
    }

    private static StepPricers pricersAt(Scenario scenario, int stepsLeft, int steps) {
        ModelParameters parameters = scenario.process().parameters();
        Expiry life = scenario.expiry();
        Expiry left = new Expiry(
                life.tradingSeconds() * stepsLeft / steps, life.years() * stepsLeft / steps, life.rate(), life.yield());
        double stepVariance = parameters.returnVariance(left.tradingSeconds())
                - parameters.returnVariance(life.tradingSeconds() * (stepsLeft - 1) / steps);
        return new StepPricers(
                new ExpiryPricer(parameters, left),
                new ExpiryPricer(parameters.uncorrelated(), left),
                new VelocityPricer(scenario.process(), left),
                Math.sqrt(stepVariance));
    }
}
