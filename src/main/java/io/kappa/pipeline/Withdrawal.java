package io.kappa.pipeline;

import io.kappa.pipeline.fields.Checks;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Ends a contract before its expiry, and unwinds its hedge. */
public record Withdrawal(
        String id, String underlying, @Nullable Instant effectiveFrom) implements ContractChange {
    public Withdrawal {
        Checks.requireName("id", id);
        Checks.requireName("underlying", underlying);
        Checks.requireTime("effectiveFrom", effectiveFrom);
    }
}
