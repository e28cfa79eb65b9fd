package io.kappa.pipeline.price;

import io.kappa.calendar.Micros;
import io.kappa.model.ExerciseStyle;
import io.kappa.model.ExpiryPricer;
import io.kappa.model.UnderlyingKind;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.forecast.VarianceCurve;
import io.kappa.pipeline.surface.Carry;
import java.time.Instant;

/** The terms that options of all strikes and both types can share, and so one pricer. */
record ChainTerms(Instant expiry, Carry carry, UnderlyingKind kind, ExerciseStyle style) {
    /** With the contract's own rate and yield. */
    static ChainTerms of(Contract contract, Instant expiry) {
        return of(contract, expiry, Carry.of(contract));
    }

    /** With the market's, where the sigma comes with them. */
    static ChainTerms of(Contract contract, Instant expiry, SigmaChoice sigma) {
        return of(
                contract,
                expiry,
                sigma instanceof SigmaChoice.OnSurface surface ? surface.carry() : Carry.of(contract));
    }

    static ChainTerms of(Contract contract, Instant expiry, Carry carry) {
        return new ChainTerms(expiry, carry, contract.underlyingKind(), contract.style());
    }

    ExpiryPricer formula(VarianceCurve curve, long nowMicros, long spotMicros) {
        return curve.pricer(nowMicros, spotMicros, Micros.of(expiry), carry.rate(), carry.dividendYield());
    }
}
