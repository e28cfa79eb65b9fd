package io.kappa.pipeline.contracts;

import io.kappa.pipeline.Contract;
import io.kappa.pipeline.fields.Checks;
import io.kappa.pipeline.schedule.Restatement;
import io.kappa.pipeline.state.ChangedParts;
import io.kappa.pipeline.state.PartOwner;
import io.kappa.pipeline.state.StateBytes;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;

/**
 * The contracts whose terms and spot may be in different units, so that their hedge signals are held back. Either the price
 * has moved as a split would move it, or the contract has come in a split's new terms before the price has moved.
 */
public final class SuspectedSplits implements PartOwner {
    private static final String PREFIX = "doubt/";

    /** A price that drifts is back once it is this near. Any wider, and an ordinary week after a 3:2 split would reach it. */
    private static final double BACK_LOG_RETURN = 0.1;

    private final ChangedParts changed;
    private final Map<String, Doubt> byContractId = new HashMap<>();

    /**
     * Why one contract is in doubt.
     *
     * @param spotOfTerms the spot that the contract's terms go with
     * @param hasNewTerms whether the contract is ahead of the price, and not behind it
     */
    private record Doubt(double spotOfTerms, boolean hasNewTerms) {}

    public SuspectedSplits(ChangedParts changed) {
        this.changed = changed;
    }

    /** A move to the spot that a contract's terms go with ends its doubt, at once or little by little. */
    public void onMove(double from, double to, Collection<Contract> live) {
        if (Math.max(from, to) < 1.4 * Math.min(from, to)) {
            if (!byContractId.isEmpty()) {
                byContractId.entrySet().stream()
                        .filter(doubt -> reaches(doubt.getValue().spotOfTerms(), from, to))
                        .map(Map.Entry::getKey)
                        .toList()
                        .forEach(this::clear);
            }
            return;
        }
        for (Contract contract : live) {
            if (isExplainedBy(contract.id(), 1, to)) {
                clear(contract.id());
            } else if (Checks.looksLikeSplit(to / from) && !isInDoubt(contract.id())) {
                suspect(contract.id(), from);
            }
        }
    }

    private static boolean reaches(double spot, double from, double to) {
        return Math.abs(Math.log(to / spot)) < BACK_LOG_RETURN || (from < spot) != (to < spot);
    }

    void suspect(String id, double spotOfTerms) {
        put(id, new Doubt(spotOfTerms, false));
    }

    /** For a contract that has the terms of a split which the price does not show yet. */
    void awaitSplit(String id, double spotAfterSplit) {
        put(id, new Doubt(spotAfterSplit, true));
    }

    public boolean isInDoubt(String id) {
        return !byContractId.isEmpty() && byContractId.containsKey(id);
    }

    /** Whether the contract already has the terms of a split that leaves this spot. */
    boolean hasTermsFor(String id, double spotAfterSplit) {
        Doubt doubt = byContractId.get(id);
        return doubt != null && doubt.hasNewTerms() && isExplainedBy(id, 1, spotAfterSplit);
    }

    /** Whether the contract is in doubt, and a split of this ratio accounts for the spot. */
    boolean isExplainedBy(String id, double ratio, double spot) {
        Doubt doubt = byContractId.get(id);
        return doubt != null && !Checks.looksRestated(Math.log(doubt.spotOfTerms() / ratio / spot));
    }

    /** The contract's terms have been restated, and so is the spot that they go with. */
    void restate(String id, Restatement change) {
        Doubt doubt = byContractId.get(id);
        if (doubt != null) {
            put(id, new Doubt(change.spot(doubt.spotOfTerms()), doubt.hasNewTerms()));
        }
    }

    void clear(String id) {
        if (byContractId.remove(id) != null) {
            changed.delete(PREFIX + id);
        }
    }

    @Override
    public void restorePart(String name, int version, ByteBuffer in) {
        if (name.startsWith(PREFIX)) {
            byContractId.put(
                    name.substring(PREFIX.length()), new Doubt(in.getDouble(), version >= 3 && StateBytes.flag(in)));
        }
    }

    private void put(String id, Doubt doubt) {
        byContractId.put(id, doubt);
        changed.put(PREFIX + id, out -> StateBytes.putFlag(out.putDouble(doubt.spotOfTerms()), doubt.hasNewTerms()));
    }
}
