package io.kappa.simulation;

import java.util.OptionalDouble;

/** The self-financing account of a seller who has written one option and hedges it by one strategy. */
final class HedgeAccount {
    private final HedgeStrategy strategy;
    private final double costRate;
    private final double premium;
    private double cash;
    private double holding;
    private double turnover;
    private double tiedUpAtSale;
    private double tiedUpSum;
    private int rebalances;
    private int weakRebalances;

    /** How one option's hedge ended. Amounts are money, and the gain is as of expiry and net of costs. */
    record Outcome(
            double premium,
            double gain,
            double tiedUpAtSale,
            double meanTiedUp,
            double turnover,
            double costs,
            int rebalances,
            int weakRebalances) {}

    HedgeAccount(HedgeStrategy strategy, TradingCosts tradingCosts, double premium) {
        this.strategy = strategy;
        this.costRate = strategy.holdsShares() ? tradingCosts.shareCost() : tradingCosts.optionCost();
        this.premium = premium;
        this.cash = premium;
    }

    /** Trades to the strategy's holding. If the secondary option is too weak to hedge with, nothing is traded. */
    void rebalance(RebalanceInputs inputs) {
        double unitPrice =
                strategy.holdsShares() ? inputs.spot() : inputs.hedge().secondaryPrice();
        OptionalDouble target = strategy.holding(inputs);
        tradeTo(target.orElse(holding), unitPrice);
        weakRebalances += target.isEmpty() ? 1 : 0;
        double tiedUp = Math.abs(holding) * unitPrice;
        tiedUpSum += tiedUp;
        if (rebalances++ == 0) {
            tiedUpAtSale = tiedUp;
        }
    }

    /** Cash earns or pays interest, and dividends are put back into shares. */
    void accrue(double interestFactor, double dividendFactor) {
        cash *= interestFactor;
        if (strategy.holdsShares()) {
            holding *= dividendFactor;
        }
    }

    /** Pays the option's holder and closes the hedge. Shares must be traded away, while options settle by themselves. */
    Outcome settle(SoldOption option, double spot) {
        if (strategy.holdsShares()) {
            tradeTo(0, spot);
        } else {
            cash += holding * option.type().payoff(spot, option.secondaryStrike());
        }
        double gain = cash - option.type().payoff(spot, option.strike());
        return new Outcome(
                premium,
                gain,
                tiedUpAtSale,
                tiedUpSum / rebalances,
                turnover,
                costRate * turnover,
                rebalances,
                weakRebalances);
    }

    private void tradeTo(double target, double unitPrice) {
        double paid = (target - holding) * unitPrice;
        cash -= paid + costRate * Math.abs(paid);
        turnover += Math.abs(paid);
        holding = target;
    }
}
