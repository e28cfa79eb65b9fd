package io.kappa.pipeline.surface;

import io.kappa.pipeline.quotes.ContractQuote;
import io.kappa.pipeline.quotes.QuoteChain;
import io.kappa.pipeline.quotes.QuoteRule;
import io.kappa.pipeline.schedule.DividendsAhead;

/**
 * All that a fit needs of the market at its moment.
 *
 * @param toEuropean is asked only of a quote that is American, has dividends ahead, or has another time or spot
 */
public record QuotedMarket(
        long timeMicros,
        double spot,
        QuoteChain quotes,
        QuoteRule quoteRule,
        DividendsAhead dividends,
        Restater toEuropean) {
    /** Brings quotes of any style, time and spot to one footing. */
    public interface Restater {
        /**
         * The closed formula's price now, at the sigma that this price implied at the quote's own time and spot. NaN for
         * an American price that implies none.
         */
        double closedPriceNow(ContractQuote quoted, double price, Carry carry);
    }

    Forward.Outset outset() {
        return new Forward.Outset(timeMicros, spot, dividends);
    }
}
