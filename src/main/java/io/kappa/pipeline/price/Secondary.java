package io.kappa.pipeline.price;

import io.kappa.pipeline.Contract;
import java.time.Instant;

/** The option that a contract is hedged with. Its other terms are the contract's. */
public record Secondary(double strike, Instant expiry) {
    /** The one that the contract names, or else the paper's. */
    public static Secondary of(Contract contract) {
        return new Secondary(contract.secondaryStrike(), contract.secondaryExpiry());
    }
}
