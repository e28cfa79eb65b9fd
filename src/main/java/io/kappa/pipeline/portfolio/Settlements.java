package io.kappa.pipeline.portfolio;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.state.ChangedParts;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the contracts that have lately expired paid, for a fill that is reported after that. Each is stored as a part. */
final class Settlements {
    static final int KEPT_DAYS = 7;
    private static final String PREFIX = "settled/";

    private final ChangedParts changed;
    private final Map<String, Settlement> byContractId = new HashMap<>();

    /** The expiry at which the old ones were last dropped. Hundreds of contracts share one. */
    private long sweptAtMicros = Long.MIN_VALUE;

    /** @param payoff in money for one option */
    record Settlement(long expiryMicros, double multiplier, double payoff) {}

    Settlements(ChangedParts changed) {
        this.changed = changed;
    }

    @Nullable
    Settlement of(String contractId) {
        return byContractId.get(contractId);
    }

    void add(Contract contract, double payoff) {
        long expiryMicros = Micros.of(contract.expiry());
        if (expiryMicros != sweptAtMicros) {
            sweptAtMicros = expiryMicros;
            long keptFromMicros = expiryMicros - Micros.of(Duration.ofDays(KEPT_DAYS));
            List<String> old = byContractId.entrySet().stream()
                    .filter(entry -> entry.getValue().expiryMicros() < keptFromMicros)
                    .map(Map.Entry::getKey)
                    .toList();
            old.forEach(byContractId::remove);
            old.forEach(id -> changed.delete(PREFIX + id));
        }
        byContractId.put(contract.id(), new Settlement(expiryMicros, contract.multiplier(), payoff));
        changed.put(
                PREFIX + contract.id(),
                out -> out.putLong(expiryMicros)
                        .putDouble(contract.multiplier())
                        .putDouble(payoff));
    }

    void restorePart(String name, ByteBuffer in) {
        if (name.startsWith(PREFIX)) {
            byContractId.put(
                    name.substring(PREFIX.length()), new Settlement(in.getLong(), in.getDouble(), in.getDouble()));
        }
    }
}
