package io.kappa.pipeline.price;

import io.kappa.pipeline.Contract;
import io.kappa.pipeline.OptionPrice;

/** From the price stage to the hedge stage: a contract's price, and the market in which to value its hedge. */
public record Priced(Contract contract, OptionPrice price, Market market) {}
