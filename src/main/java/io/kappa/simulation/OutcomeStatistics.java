package io.kappa.simulation;

import io.kappa.simulation.HedgeAccount.Outcome;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.apache.commons.math3.stat.descriptive.rank.Percentile.EstimationType;

/** Gathers how one strategy's hedges ended, option by option, and sums them up as a {@link HedgeResult}. */
final class OutcomeStatistics {
    private final DescriptiveStatistics gains = new DescriptiveStatistics();
    private double premiums;
    private double tiedUpAtSale;
    private double tiedUp;
    private double turnover;
    private double costs;
    private double rebalancesMade;
    private long weakRebalances;

    void add(Outcome outcome) {
        gains.addValue(outcome.gain());
        premiums += outcome.premium();
        tiedUpAtSale += outcome.tiedUpAtSale();
        tiedUp += outcome.meanTiedUp();
        turnover += outcome.turnover();
        costs += outcome.costs();
        rebalancesMade += outcome.rebalances();
        weakRebalances += outcome.weakRebalances();
    }

    /** Amounts are measured against the mean premium, so that one cheap option cannot swamp the rest. */
    HedgeResult result(String paths, HedgeStrategy hedge, int rebalances) {
        int options = (int) gains.getN();
        double premium = premiums / options;
        Percentile percentile = new Percentile().withEstimationType(EstimationType.R_7);
        percentile.setData(gains.getValues());
        return new HedgeResult(
                paths,
                hedge,
                rebalances,
                options,
                premium,
                gains.getMean() / premium,
                options > 1 ? gains.getStandardDeviation() / premium : null,
                percentile.evaluate(1) / premium,
                percentile.evaluate(5) / premium,
                percentile.evaluate(25) / premium,
                percentile.evaluate(50) / premium,
                percentile.evaluate(75) / premium,
                percentile.evaluate(95) / premium,
                percentile.evaluate(99) / premium,
                tiedUpAtSale / premiums,
                tiedUp / premiums,
                turnover / premiums,
                costs / premiums,
                rebalancesMade / options,
                weakRebalances);
    }
}
