package io.kappa.pipeline.price;

import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractState;

/** What the price stage tells the stages after it. */
public interface PriceListener {
    /** Every live contract is about to be priced. */
    default void onRound(long timeMicros) {}

    void onPriced(Priced priced, boolean isInRound);

    /** There is nothing to price a contract with. */
    default void onUnpriced(Contract contract, ContractState state, boolean isInRound) {}

    /** A split of this ratio has given the contract these terms. */
    default void onRestated(Contract contract, double newUnitsPerOld) {}

    /** Whether the contract has a hedge, which its end must unwind. */
    default boolean isHedged(Contract contract) {
        return false;
    }
}
