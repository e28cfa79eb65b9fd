package io.kappa.pipeline.price;

import io.kappa.pipeline.Contract;
import io.kappa.pipeline.OptionPrice;

/**
 * From the price stage to the later ones: a contract's price, and the market in which to value its hedge.
 *
 * @param isInDoubt whether a split that nobody has declared may have overtaken its terms
 */
public record PricedContract(
        Contract contract, OptionPrice price, Pricing pricing, MarketSnapshot market, boolean isInDoubt) {}
