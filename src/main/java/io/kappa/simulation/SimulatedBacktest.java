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

/** Hedges one option over many exact paths, at evenly spaced moments of its life. Not thread-safe. */
public final class SimulatedBacktest {
    private final Scenario scenario;
    private final PathKind kind;
    private final List<Moment> moments;
    private final CorrelatedStep correlatedStep;

    /** Null unless the seller filters a velocity. */
    private final @Nullable Moments filterStep;

    private final double stepDrift;
    private final double interestFactor;
    private final double dividendFactor;

    /** The true process, which the seller knows, and the option that is sold at {@code spot}. */
    public record Scenario(ReturnProcess process, Expiry expiry, double spot, SoldOption option, Frictions frictions) {
        /** Whether the premium is large enough to measure gains against. */
        public boolean isWorthSelling() {
            return Quote.isWorthSelling(
                    new ExpiryPricer(process.parameters(), expiry).price(option.type(), spot, option.strike()), spot);
        }
    }

    /** What every path shares at one rebalance. The projected process's next step has {@code projectedDeviation}. */
    private record Moment(
            ExpiryPricer model, ExpiryPricer blackScholes, VelocityPricer givenVelocity, double projectedDeviation) {}

    public SimulatedBacktest(Scenario scenario, PathKind kind, int rebalances) {
        Expiry life = scenario.expiry();
        double stepSeconds = life.tradingSeconds() / rebalances;
        this.scenario = scenario;
        this.kind = kind;
        this.moments = IntStream.range(0, rebalances)
                .mapToObj(done -> moment(scenario, rebalances - done, rebalances))
                .toList();
        this.correlatedStep = CorrelatedStep.of(scenario.process().parameters(), stepSeconds);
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
        Seller seller = new Seller(scenario.frictions());
        RandomGenerator random = new SplittableRandom(seed);
        for (int path = 0; path < paths; path++) {
            hedgeOnePath(seller, random);
            afterPath.run();
        }
        return seller.results(kind.label(), moments.size());
    }

    private void hedgeOnePath(Seller seller, RandomGenerator random) {
        CorrelatedPath path = new CorrelatedPath(scenario.process().parameters(), random);
        double spot = scenario.spot();
        VelocityEstimate filtered = filterStep == null
                ? null
                : VelocityEstimate.unknown(scenario.process().parameters().tauSeconds(), 0);
        for (int step = 0; step < moments.size(); step++) {
            Moment moment = moments.get(step);
            Quote quote = quote(moment, spot, path.velocityPerSecond(), filtered);
            if (step == 0) {
                seller.sell(quote);
            } else {
                seller.rebalance(quote);
            }
            double shock = kind == PathKind.PROJECTED
                    ? moment.projectedDeviation() * random.nextGaussian()
                    : path.advance(correlatedStep);
            spot *= Math.exp(stepDrift + shock);
            if (filtered != null && filterStep != null) {
                filtered = filtered.after(filterStep, shock, 0);
            }
            seller.accrue(interestFactor, dividendFactor);
        }
        seller.settle(scenario.option(), spot);
    }

    private Quote quote(Moment moment, double spot, double velocity, @Nullable VelocityEstimate filtered) {
        OptionType type = scenario.option().type();
        double strike = scenario.option().strike();
        double secondaryStrike = scenario.option().secondaryStrike();
        PsiHedge hedge = kind == PathKind.PROJECTED || kind == PathKind.HIDDEN_VELOCITY
                ? moment.model().hedge(type, spot, strike, moment.model(), secondaryStrike)
                : moment.givenVelocity().hedge(type, spot, strike, velocity, moment.givenVelocity(), secondaryStrike);
        if (kind == PathKind.FILTERED_VELOCITY || kind == PathKind.IGNORED_VELOCITY) {
            FilteredPricer believed = new FilteredPricer(moment.model(), filtered);
            PsiHedge own = believed.hedge(
                    type,
                    filtered == null ? spot : spot * driftFactor(moment.model()),
                    strike,
                    believed,
                    secondaryStrike);
            hedge = new PsiHedge(hedge.price(), own.delta(), own.deltaCost(), hedge.secondaryPrice(), own.psi());
        }
        return new Quote(
                spot, hedge, moment.blackScholes().value(type, spot, strike).delta());
    }

    /** Quotes given the velocity follow the true drift, which the seller knows, rather than the risk-neutral one. */
    private double driftFactor(ExpiryPricer model) {
        Expiry left = model.expiry();
        return Math.exp(scenario.process().driftPerSecond() * left.tradingSeconds()
                - (left.rate() - left.yield()) * left.years()
                + model.variance() / 2);
    }

    private static Moment moment(Scenario scenario, int stepsLeft, int steps) {
        ModelParameters parameters = scenario.process().parameters();
        Expiry life = scenario.expiry();
        Expiry left = new Expiry(
                life.tradingSeconds() * stepsLeft / steps, life.years() * stepsLeft / steps, life.rate(), life.yield());
        double stepVariance = parameters.returnVariance(left.tradingSeconds())
                - parameters.returnVariance(life.tradingSeconds() * (stepsLeft - 1) / steps);
        return new Moment(
                new ExpiryPricer(parameters, left),
                new ExpiryPricer(parameters.uncorrelated(), left),
                new VelocityPricer(scenario.process(), left),
                Math.sqrt(stepVariance));
    }
}
