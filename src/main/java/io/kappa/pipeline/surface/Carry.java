package io.kappa.pipeline.surface;

import io.kappa.model.UnderlyingKind;
import io.kappa.pipeline.Contract;

/**
 * What leads from the spot to an expiry's forward, besides the declared dividends. Both rates are annual and continuously
 * compounded.
 *
 * @param spotScale the price that the options are on, over the spot; not 1 for another month's future, or a spot that lags
 */
public record Carry(double rate, double dividendYield, double spotScale) {
    /** As the contract states it. A future's yield is its rate. */
    public static Carry of(Contract contract) {
        return new Carry(
                contract.rate(),
                contract.underlyingKind() == UnderlyingKind.FUTURE ? contract.rate() : contract.yield(),
                1);
    }
}
