package io.kappa.pipeline.price;

import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractState;
import io.kappa.pipeline.OptionPrice;

/**
 * A contract with its price and Greeks.
 *
 * @param option gives further figures on the same footing as the price
 * @param market the one that it was priced in, and in which its hedge is to be valued
 */
public record PricedContract(
        Contract contract, OptionPrice price, SigmaChoice sigma, OptionValuer option, MarketSnapshot market)
        implements ContractValue {
    public boolean isLive() {
        return price.state() == ContractState.LIVE;
    }
}
