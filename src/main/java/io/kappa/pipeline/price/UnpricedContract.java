package io.kappa.pipeline.price;

import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractState;

/** A contract that cannot be priced, as its underlying has no spot or there is no sigma for it. */
public record UnpricedContract(Contract contract, ContractState state) implements ContractValue {}
