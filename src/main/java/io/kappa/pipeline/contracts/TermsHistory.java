package io.kappa.pipeline.contracts;

import io.kappa.pipeline.Contract;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.fields.Checks;
import io.kappa.pipeline.fields.RecordComponents;
import io.kappa.pipeline.schedule.Restatement;
import io.kappa.pipeline.state.ChangedParts;
import io.kappa.pipeline.state.StateBytes;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The strikes that each live contract has had before splits and special dividends. A record that still has one of them was
 * written before those actions, and is brought into today's terms. A live contract's {@code effectiveFrom} says only which
 * actions its terms allow for: those up to that time. Each contract's history is stored as a part.
 */
final class TermsHistory {
    private static final String PREFIX = "restated/";

    private static final int MOST_STEPS = 32;
    private static final RecordComponents<Contract> TERMS = new RecordComponents<>(Contract.class);

    private final ChangedParts changed;
    private final Map<String, List<Step>> stepsById = new HashMap<>();

    private record Step(InstrumentAction action, double strikeBefore) {}

    TermsHistory(ChangedParts changed) {
        this.changed = changed;
    }

    private static Contract withStrikes(Contract contract, double strike, Restatement change) {
        Double hedgeStrike = contract.hedgeStrike();
        return TERMS.with(
                TERMS.with(contract, "strike", strike),
                "hedgeStrike",
                hedgeStrike == null ? null : change.strike(hedgeStrike));
    }

    /** For two records with the same strike, but for its rounding. */
    static boolean differOnlyByRounding(Contract one, Contract other) {
        return Checks.areNearlyEqual(one.multiplier(), other.multiplier())
                && TERMS.with(other.withMultiplier(one.multiplier()), "strike", one.strike())
                        .equals(one);
    }

    void add(Contract before, InstrumentAction action) {
        List<Step> steps = new ArrayList<>(steps(before.id()));
        steps.add(new Step(action, before.strike()));
        put(before.id(), steps.subList(Math.max(0, steps.size() - MOST_STEPS), steps.size()));
    }

    boolean wasRestated(String id) {
        return stepsById.containsKey(id);
    }

    boolean wasRestatedAfter(String id, long timeMicros) {
        return wasRestated(id)
                && steps(id).stream().anyMatch(step -> step.action().atMicros() > timeMicros);
    }

    /**
     * For a record whose strike is not the live contract's.
     *
     * @throws IllegalArgumentException if a term would pass its limit
     */
    Contract inTodaysTerms(Contract sent) {
        List<Step> steps = steps(sent.id());
        int first = steps.size() - 1;
        while (first >= 0 && !Checks.areRoundedAlike(steps.get(first).strikeBefore(), sent.strike())) {
            first--;
        }
        Contract contract = sent;
        for (int step = first; step >= 0 && step < steps.size(); step++) {
            contract = contract.after(steps.get(step).action());
        }
        return contract;
    }

    /**
     * The contract as it was before this action, or null if the action was not the last to restate it.
     *
     * @throws IllegalArgumentException if a term would pass its limit
     */
    @Nullable
    Contract takeBack(Contract contract, InstrumentAction action) {
        List<Step> steps = steps(contract.id());
        if (steps.isEmpty() || !steps.get(steps.size() - 1).action().equals(action)) {
            return null;
        }
        Restatement change = Restatement.of(action);
        Contract earlier = action.splitsIntoWholeOptions()
                ? contract.withPosition(contract.position() / Math.rint(action.value()))
                : contract.withMultiplier(contract.multiplier() / change.newUnitsPerOld());
        earlier = withStrikes(earlier, steps.get(steps.size() - 1).strikeBefore(), change.inverse());
        put(contract.id(), steps.subList(0, steps.size() - 1));
        return earlier.withEffectiveFrom(null);
    }

    void forget(String id) {
        if (stepsById.remove(id) != null) {
            changed.delete(PREFIX + id);
        }
    }

    void restorePart(String name, ByteBuffer in) {
        if (!name.startsWith(PREFIX)) {
            return;
        }
        List<Step> steps = new ArrayList<>();
        while (in.hasRemaining()) {
            InstrumentAction.Type type = InstrumentAction.Type.valueOf(StateBytes.text(in));
            steps.add(new Step(new InstrumentAction(type, in.getLong(), in.getDouble()), in.getDouble()));
        }
        stepsById.put(name.substring(PREFIX.length()), steps);
    }

    private List<Step> steps(String id) {
        return stepsById.getOrDefault(id, List.of());
    }

    private void put(String id, List<Step> steps) {
        if (steps.isEmpty()) {
            forget(id);
            return;
        }
        stepsById.put(id, steps);
        changed.put(PREFIX + id, out -> {
            for (Step step : steps) {
                StateBytes.putText(out, step.action().type().name());
                out.putLong(step.action().atMicros())
                        .putDouble(step.action().value())
                        .putDouble(step.strikeBefore());
            }
        });
    }
}
