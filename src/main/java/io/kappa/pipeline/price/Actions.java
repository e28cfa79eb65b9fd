package io.kappa.pipeline.price;

import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.state.ChangedParts;
import java.nio.ByteBuffer;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The dividends, splits and rolls that have been declared and lie ahead. Each is stored as a part. */
final class Actions {
    static final String PREFIX = "action/";
    static final int MOST = 10_000;

    private static final Comparator<InstrumentAction> ORDER = Comparator.comparingLong(InstrumentAction::atMicros)
            .thenComparing(InstrumentAction::type, Comparator.reverseOrder());

    private final ChangedParts changed;

    /** At one time a split comes first, as a dividend is for each new unit. */
    private final NavigableSet<InstrumentAction> ahead = new TreeSet<>(ORDER);

    private @Nullable List<InstrumentAction> snapshot;
    private long nextMicros = ContractBook.NEVER;

    Actions(ChangedParts changed) {
        this.changed = changed;
    }

    /** Says whether there was room. */
    boolean declare(InstrumentAction action) {
        if (ahead.contains(action)) {
            remove(action);
        }
        if (action.isCancellation()) {
            return true;
        }
        if (ahead.size() >= MOST) {
            return false;
        }
        ahead.add(action);
        changed.put(partName(action), out -> out.putLong(action.atMicros()).putDouble(action.value()));
        noteChange();
        return true;
    }

    long nextMicros() {
        return nextMicros;
    }

    InstrumentAction poll() {
        InstrumentAction next = ahead.first();
        remove(next);
        return next;
    }

    /** In order. It is the same object until there is a change. */
    List<InstrumentAction> ahead() {
        if (snapshot == null) {
            snapshot = List.copyOf(ahead);
        }
        return snapshot;
    }

    void restorePart(String name, ByteBuffer in) {
        ahead.add(new InstrumentAction(
                InstrumentAction.Type.valueOf(name.split("/", -1)[1]), in.getLong(), in.getDouble()));
        noteChange();
    }

    private void remove(InstrumentAction action) {
        ahead.remove(action);
        changed.delete(partName(action));
        noteChange();
    }

    private void noteChange() {
        snapshot = null;
        nextMicros = ahead.isEmpty() ? ContractBook.NEVER : ahead.first().atMicros();
    }

    private static String partName(InstrumentAction action) {
        return PREFIX + action.type() + "/" + action.atMicros();
    }
}
