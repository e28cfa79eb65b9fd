package io.kappa.pipeline.price;

import io.kappa.model.ExerciseStyle;
import io.kappa.model.UnderlyingKind;
import io.kappa.pipeline.Contract;
import java.time.Instant;

/** What the options of a chain share. A future's yield is its rate. */
record Terms(Instant expiry, double rate, double dividendYield, UnderlyingKind kind, ExerciseStyle style) {
    static Terms of(Contract contract, Instant expiry) {
        UnderlyingKind kind = contract.underlyingKind();
        return new Terms(
                expiry,
                contract.rate(),
                kind == UnderlyingKind.FUTURE ? contract.rate() : contract.yield(),
                kind,
                contract.style());
    }
}
