package io.kappa.pipeline.price;

import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractState;

/** What the price stage tells the stages after it. */
public interface PriceListener {
    /** Every live contract is about to be priced. */
    default void onRound(long timeMicros) {}

    /** Why a contract is priced. */
    enum Occasion {
        ROUND,
        /** It has arrived, changed or ended. */
        CHANGE,
        /** Its record has come again, which is no cause for a trade. */
        REPEAT
    }

    void onPriced(PricedContract priced, Occasion occasion);

    /** There is nothing to price a contract with. */
    default void onUnpriced(Contract contract, ContractState state, boolean isInRound) {}

    /** An action has given the contract new terms. */
    default void onRestated(Contract before, Contract after, Restatement change) {}

    /** Whether the contract has a hedge, which its end must unwind. */
    default boolean isHedged(Contract contract) {
        return false;
    }
}
