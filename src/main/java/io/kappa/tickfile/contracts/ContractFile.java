package io.kappa.tickfile.contracts;

import io.kappa.pipeline.ContractChange;
import java.util.List;
import java.util.Map;

/**
 * What a contracts file holds.
 *
 * @param changes in the order of their rows
 * @param shares by symbol, the shares that a broker's export lists beside its options, negative when short
 */
public record ContractFile(List<ContractChange> changes, Map<String, Double> shares) {}
