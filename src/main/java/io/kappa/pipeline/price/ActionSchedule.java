package io.kappa.pipeline.price;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.state.ChangedParts;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The dividends, splits and rolls that have been declared: those that lie ahead, and those that have been taken. The
 * latter are kept so that one which is sent again is known, and so that a reset can take one back. Each is stored as a part.
 */
final class ActionSchedule {
    static final String PREFIX = "action/";
    static final String TAKEN_PREFIX = "taken/";
    static final int MOST = 10_000;

    /** An older action is history, which today's contracts know of. */
    static final long RECENT_MICROS = 7 * 24 * 60 * Micros.PER_MINUTE;

    private static final int MOST_TAKEN = 1_000;

    /** Few ordinary dividends reach this share of the price. */
    private static final double SPECIAL_SHARE = 0.08;

    /** At one time a split comes before the dividends, as they are for each new unit. */
    private static final List<InstrumentAction.Type> ORDER_AT_ONE_TIME = List.of(
            InstrumentAction.Type.ROLL,
            InstrumentAction.Type.SPLIT,
            InstrumentAction.Type.DIVIDEND,
            InstrumentAction.Type.SPECIAL_DIVIDEND);

    private static final Comparator<InstrumentAction> ORDER = Comparator.comparingLong(InstrumentAction::atMicros)
            .thenComparingInt(action -> ORDER_AT_ONE_TIME.indexOf(action.type()));

    private final ChangedParts changed;
    private final NavigableSet<InstrumentAction> ahead = new TreeSet<>(ORDER);
    private final NavigableMap<InstrumentAction, Taken> taken = new TreeMap<>(ORDER);

    private @Nullable List<InstrumentAction> snapshot;
    private long nextMicros = ContractRegistry.NEVER;

    /** {@code spotBefore} is NaN for an action before the first tick, which restated nothing. */
    record Taken(InstrumentAction action, double spotBefore) {}

    ActionSchedule(ChangedParts changed) {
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
        add(action);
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

    void noteTaken(InstrumentAction action, double spotBefore) {
        taken.put(action, new Taken(action, spotBefore));
        changed.put(partName(TAKEN_PREFIX, action), out -> write(action, out).putDouble(spotBefore));
        if (taken.size() > MOST_TAKEN) {
            forgetTaken(taken.firstKey());
        }
    }

    /** The action of this one's type and time that has been taken, whatever its value. */
    @Nullable
    InstrumentAction takenLike(InstrumentAction action) {
        Taken found = taken.get(action);
        return found == null ? null : found.action();
    }

    /** Puts the actions that were taken after this time ahead again, and returns them, the latest first. */
    List<Taken> takeBackAfter(long timeMicros) {
        List<Taken> later = taken.descendingMap().values().stream()
                .takeWhile(each -> each.action().atMicros() > timeMicros)
                .toList();
        for (Taken each : later) {
            forgetTaken(each.action());
            add(each.action());
        }
        return later;
    }

    /** Drops the dividends up to this time that would use up the whole price, and returns them. */
    List<InstrumentAction> removeDividendsAbove(double spot, long throughMicros) {
        if (nextMicros > throughMicros) {
            return List.of();
        }
        List<InstrumentAction> impossible = new ArrayList<>();
        double pricePerUnit = spot;
        for (InstrumentAction action : ahead) {
            if (action.atMicros() > throughMicros) {
                break;
            } else if (action.type() == InstrumentAction.Type.SPLIT) {
                pricePerUnit = action.restate(pricePerUnit);
            } else if (usesUp(action, pricePerUnit)) {
                impossible.add(action);
            }
        }
        impossible.forEach(this::remove);
        return impossible;
    }

    static boolean usesUp(InstrumentAction action, double spot) {
        return (action.type() == InstrumentAction.Type.DIVIDEND
                        || action.type() == InstrumentAction.Type.SPECIAL_DIVIDEND)
                && action.value() >= spot;
    }

    /** An ordinary dividend that is large enough to be a special one, if it is the next action or has just been taken. */
    Optional<InstrumentAction> dividendThatLooksSpecial(SpotAndTime now) {
        if (!ahead.isEmpty() && looksSpecial(ahead.first(), now.spot())) {
            return Optional.of(ahead.first());
        }
        return Optional.ofNullable(taken.lastEntry())
                .map(Map.Entry::getValue)
                .filter(last -> looksSpecial(last.action(), last.spotBefore())
                        && now.spotMicros() - last.action().atMicros() < RECENT_MICROS)
                .map(Taken::action);
    }

    private static boolean looksSpecial(InstrumentAction action, double spot) {
        return action.type() == InstrumentAction.Type.DIVIDEND
                && action.value() >= SPECIAL_SHARE * spot
                && !usesUp(action, spot);
    }

    /** In order. It is the same object until there is a change. */
    List<InstrumentAction> ahead() {
        if (snapshot == null) {
            snapshot = List.copyOf(ahead);
        }
        return snapshot;
    }

    void restorePart(String name, ByteBuffer in) {
        InstrumentAction action = new InstrumentAction(
                InstrumentAction.Type.valueOf(name.split("/", -1)[1]), in.getLong(), in.getDouble());
        if (name.startsWith(TAKEN_PREFIX)) {
            taken.put(action, new Taken(action, in.getDouble()));
        } else {
            ahead.add(action);
            noteChange();
        }
    }

    private void add(InstrumentAction action) {
        ahead.add(action);
        changed.put(partName(PREFIX, action), out -> write(action, out));
        noteChange();
    }

    private void remove(InstrumentAction action) {
        ahead.remove(action);
        changed.delete(partName(PREFIX, action));
        noteChange();
    }

    private void forgetTaken(InstrumentAction action) {
        taken.remove(action);
        changed.delete(partName(TAKEN_PREFIX, action));
    }

    private void noteChange() {
        snapshot = null;
        nextMicros = ahead.isEmpty() ? ContractRegistry.NEVER : ahead.first().atMicros();
    }

    private static ByteBuffer write(InstrumentAction action, ByteBuffer out) {
        return out.putLong(action.atMicros()).putDouble(action.value());
    }

    private static String partName(String prefix, InstrumentAction action) {
        return prefix + action.type() + "/" + action.atMicros();
    }
}
