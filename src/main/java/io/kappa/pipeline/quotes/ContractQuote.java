package io.kappa.pipeline.quotes;

import io.kappa.pipeline.Contract;
import io.kappa.pipeline.OptionQuote;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A live contract's latest quote.
 *
 * @param contract as of the last change to its terms; its position may be out of date
 * @param spot the last one at or before the quote's time; NaN until a later tick shows which that is
 * @param lastImplied from this quote or an earlier one; null unless prices use the market's sigma
 */
public record ContractQuote(
        Contract contract,
        OptionQuote quote,
        double spot,
        @Nullable LastImplied lastImplied) {
    /** Stands for the spot of a quote that came so late that the spot of its time is no longer known. */
    static final double SPOT_LOST = 0;

    /** The sigma that the contract's last usable quote implied. Prices go on with it when quotes stop. */
    public record LastImplied(double sigmaPerSqrtSecond, long quoteMicros) {}

    /** For a quote with both sides, like {@link #ask}. */
    public double bid() {
        return Objects.requireNonNull(quote.bid());
    }

    public double ask() {
        return Objects.requireNonNull(quote.ask());
    }

    /** For a quote in units of the underlying. */
    ContractQuote inMoney(double latestSpot) {
        double perUnit = spot > 0 ? spot : latestSpot;
        OptionQuote converted = new OptionQuote(
                quote.contractId(),
                quote.timeMicros(),
                quote.bid() == null ? null : quote.bid() * perUnit,
                quote.ask() == null ? null : quote.ask() * perUnit);
        return new ContractQuote(contract, converted, spot, lastImplied);
    }

    public double spotOr(double latestSpot) {
        return Double.isNaN(spot) ? latestSpot : spot;
    }
}
