package io.kappa.pipeline.hedge;

import io.kappa.pipeline.Contract;
import io.kappa.pipeline.fields.Checks;
import io.kappa.pipeline.price.MarketSnapshot;
import io.kappa.pipeline.price.OptionValuer;
import io.kappa.pipeline.quotes.ContractQuote;
import io.kappa.pipeline.quotes.QuoteChain;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The paper's secondary option: the one that a contract is hedged with. Its other terms are the contract's.
 *
 * @param contractId null unless it is a quoted contract
 */
public record HedgeInstrument(
        double strike, Instant expiry, @Nullable String contractId) {
    /** A listed strike lies no further than this from the same one before it was rounded. */
    private static final double MOST_ROUNDING = 0.01;

    /** The one that the contract names, or else the paper's. */
    static HedgeInstrument namedBy(Contract contract) {
        return new HedgeInstrument(contract.secondaryStrike(), contract.secondaryExpiry(), null);
    }

    static HedgeInstrument listedAs(Contract listed) {
        return new HedgeInstrument(listed.strike(), listed.expiry(), listed.id());
    }

    /** Whether one option has the type, style and multiplier that a hedge of the other needs. */
    static boolean canHedge(Contract one, Contract other) {
        return one.type() == other.type()
                && one.style() == other.style()
                && Checks.areNearlyEqual(one.multiplier(), other.multiplier());
    }

    /** Two ids may stand for one option. One id still does after its strike has been rounded. */
    boolean isSameOptionAs(HedgeInstrument other) {
        return expiry.equals(other.expiry)
                && (strike == other.strike
                        || (contractId != null
                                && contractId.equals(other.contractId)
                                && Checks.areRoundedAlike(strike, other.strike)));
    }

    /** The quote of its id, or else the first on the same terms. Null if it is not listed. */
    @Nullable
    ContractQuote quoteIn(QuoteChain quotes, Contract hedged) {
        if (quotes.isEmpty()) {
            return null;
        }
        ContractQuote first = null;
        for (ContractQuote quoted : quotes.from(new QuoteChain.Series(hedged.type(), expiry), strike - MOST_ROUNDING)) {
            Contract listed = quoted.contract();
            if (listed.strike() > strike + MOST_ROUNDING) {
                break;
            }
            if (canHedge(listed, hedged) && isSameOptionAs(listedAs(listed))) {
                if (listed.id().equals(contractId)) {
                    return quoted;
                }
                first = first == null ? quoted : first;
            }
        }
        return first;
    }

    OptionValuer valuerIn(MarketSnapshot market, Contract hedged) {
        return market.siblingValuer(hedged, strike, expiry, quoteIn(market.quotes(), hedged));
    }
}
