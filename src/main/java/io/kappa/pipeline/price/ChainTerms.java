package io.kappa.pipeline.price;

import io.kappa.model.ExerciseStyle;
import io.kappa.model.UnderlyingKind;
import io.kappa.pipeline.Contract;
import java.time.Instant;

/** The terms that options of all strikes and both types can share, and so one pricer. A future's yield is its rate. */
record ChainTerms(Instant expiry, double rate, double dividendYield, UnderlyingKind kind, ExerciseStyle style) {
    static ChainTerms of(Contract contract, Instant expiry) {
        UnderlyingKind kind = contract.underlyingKind();
        return new ChainTerms(
                expiry,
                contract.rate(),
                kind == UnderlyingKind.FUTURE ? contract.rate() : contract.yield(),
                kind,
                contract.style());
    }
}
