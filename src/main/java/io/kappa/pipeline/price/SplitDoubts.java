package io.kappa.pipeline.price;

import io.kappa.pipeline.Contract;
import io.kappa.pipeline.fields.Checks;
import io.kappa.pipeline.state.ChangedParts;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;

/** The contracts whose terms may be out of date, because the price has moved as a split would move it. */
final class SplitDoubts {
    static final String PREFIX = "doubt/";

    private final ChangedParts changed;

    /** By contract, the price before the move. */
    private final Map<String, Double> spotsBefore = new HashMap<>();

    SplitDoubts(ChangedParts changed) {
        this.changed = changed;
    }

    /** A move back ends the doubt. */
    void onMove(double from, double to, Collection<Contract> live) {
        if (Math.max(from, to) < 1.4 * Math.min(from, to)) {
            return;
        }
        for (Contract contract : live) {
            if (isExplainedBy(contract.id(), 1, to)) {
                clear(contract.id());
            } else if (Checks.looksLikeSplit(to / from) && spotsBefore.putIfAbsent(contract.id(), from) == null) {
                changed.put(PREFIX + contract.id(), out -> out.putDouble(from));
            }
        }
    }

    boolean holds(String id) {
        return !spotsBefore.isEmpty() && spotsBefore.containsKey(id);
    }

    /** Whether the contract is in doubt, and a split of this ratio accounts for the spot. */
    boolean isExplainedBy(String id, double ratio, double spot) {
        Double before = spotsBefore.get(id);
        return before != null && !Checks.looksRestated(Math.log(before / ratio / spot));
    }

    void clear(String id) {
        if (spotsBefore.remove(id) != null) {
            changed.delete(PREFIX + id);
        }
    }

    void restorePart(String name, ByteBuffer in) {
        spotsBefore.put(name.substring(PREFIX.length()), in.getDouble());
    }
}
