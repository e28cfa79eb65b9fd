package io.kappa.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Sells one option after another, and hedges each by every strategy side by side, all from the same premium. For each
 * option, call {@link #sell}, then {@link #accrue} and {@link #rebalance} as time passes, and last {@link #settle}.
 */
final class OptionSeller {
    private static final HedgeStrategy[] STRATEGIES = HedgeStrategy.values();

    private final TradingCosts tradingCosts;
    private final HedgeAccount[] accounts = new HedgeAccount[STRATEGIES.length];
    private final OutcomeStatistics[] statistics = new OutcomeStatistics[STRATEGIES.length];

    OptionSeller(TradingCosts tradingCosts) {
        this.tradingCosts = tradingCosts;
        Arrays.setAll(statistics, unused -> new OutcomeStatistics());
    }

    /** Takes in the premium and opens the hedges. */
    void sell(RebalanceInputs inputs) {
        Arrays.setAll(
                accounts,
                i -> new HedgeAccount(
                        STRATEGIES[i], tradingCosts, inputs.hedge().price()));
        rebalance(inputs);
    }

    void rebalance(RebalanceInputs inputs) {
        for (HedgeAccount account : accounts) {
            account.rebalance(inputs);
        }
    }

    void accrue(double interestFactor, double dividendFactor) {
        for (HedgeAccount account : accounts) {
            account.accrue(interestFactor, dividendFactor);
        }
    }

    void settle(SoldOption option, double spot) {
        for (int i = 0; i < accounts.length; i++) {
            statistics[i].add(accounts[i].settle(option, spot));
        }
    }

    /** One result for each strategy. At least one option must have been settled. */
    List<HedgeResult> results(String paths, int rebalances) {
        return IntStream.range(0, STRATEGIES.length)
                .mapToObj(i -> statistics[i].result(paths, STRATEGIES[i], rebalances))
                .toList();
    }
}
