package io.kappa.pipeline.price;

import io.kappa.pipeline.Contract;

/** What comes of valuing a contract: a price, or the fact that there is nothing to price it with. */
public sealed interface ContractValue permits PricedContract, UnpricedContract {
    Contract contract();
}
