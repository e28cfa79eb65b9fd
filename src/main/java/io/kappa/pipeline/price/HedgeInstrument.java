package io.kappa.pipeline.price;

import io.kappa.pipeline.Contract;
import io.kappa.pipeline.fields.Checks;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The option that a contract is hedged with. Its other terms are the contract's.
 *
 * @param contractId null unless it is a quoted contract
 */
public record HedgeInstrument(
        double strike, Instant expiry, @Nullable String contractId) {
    /** The one that the contract names, or else the paper's. */
    public static HedgeInstrument of(Contract contract) {
        return new HedgeInstrument(contract.secondaryStrike(), contract.secondaryExpiry(), null);
    }

    static HedgeInstrument listedAs(Contract listed) {
        return new HedgeInstrument(listed.strike(), listed.expiry(), listed.id());
    }

    /** Two ids may stand for one option. One id still does after its strike has been rounded. */
    public boolean isSameOptionAs(HedgeInstrument other) {
        return expiry.equals(other.expiry)
                && (strike == other.strike
                        || (contractId != null
                                && contractId.equals(other.contractId)
                                && Checks.areRoundedAlike(strike, other.strike)));
    }
}
