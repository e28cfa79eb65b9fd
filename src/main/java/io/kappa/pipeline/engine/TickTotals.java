package io.kappa.pipeline.engine;

import io.kappa.pipeline.DropReason;
import io.kappa.pipeline.clean.TickCounts;
import java.util.EnumMap;
import java.util.Map;

/** How many ticks some engines have accepted and dropped, for the meters. */
public final class TickTotals {
    private final Map<DropReason, Long> dropped = new EnumMap<>(DropReason.class);
    private long accepted;

    /** Subtracting an engine's counts now, and adding them later, leaves what it has gained meanwhile. */
    public void subtract(Engine engine) {
        add(-1, engine.tickCounts());
    }

    public void add(Engine engine) {
        add(1, engine.tickCounts());
    }

    private void add(int sign, TickCounts counts) {
        accepted += sign * counts.accepted();
        for (DropReason reason : DropReason.values()) {
            dropped.merge(reason, sign * counts.dropped(reason), Long::sum);
        }
    }

    public long accepted() {
        return accepted;
    }

    public long dropped(DropReason reason) {
        return dropped.getOrDefault(reason, 0L);
    }
}
