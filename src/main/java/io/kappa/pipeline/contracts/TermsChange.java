package io.kappa.pipeline.contracts;

import io.kappa.pipeline.Contract;
import io.kappa.pipeline.schedule.Restatement;

/**
 * A live contract's terms have been restated, or its underlying has paid a dividend. It is still the same option.
 *
 * @param hasOldUnits tells whether the contract's quote is from before the change, and must be restated too
 * @param movesHedge whether what is held against the contract is restated with it
 */
public record TermsChange(
        Contract before, Contract after, Restatement restatement, QuoteTest hasOldUnits, boolean movesHedge) {
    /** A question about a quote. */
    public interface QuoteTest {
        QuoteTest NEVER = (timeMicros, spot) -> false;

        /** {@code spot} is the one that the quote is paired with, or NaN while that is the latest. */
        boolean holdsFor(long timeMicros, double spot);
    }
}
