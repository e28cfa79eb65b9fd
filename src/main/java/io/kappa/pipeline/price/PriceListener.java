package io.kappa.pipeline.price;

import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractState;

/** What the price stage tells the stages after it. */
public interface PriceListener {
    /** Every live contract is about to be priced. */
    default void onRound(long timeMicros) {}

    void onPriced(Priced priced, boolean isInRound);

    /** A contract has come or gone while there is nothing to price it with. */
    default void onUnpriced(Contract contract, ContractState state) {}
}
