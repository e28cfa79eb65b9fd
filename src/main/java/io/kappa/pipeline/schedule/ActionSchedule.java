package io.kappa.pipeline.schedule;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.fields.RejectReason;
import io.kappa.pipeline.fields.RejectSink;
import io.kappa.pipeline.fields.SpotAndTime;
import io.kappa.pipeline.state.ChangedParts;
import io.kappa.pipeline.state.PartOwner;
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
 * An instrument's actions: those that lie ahead, and those that have been taken. The latter are kept so that one which
 * is sent again is known, and so that a reset can take one back. Each is stored as a part.
 *
 * <p>Ask {@link #timingOf} what to do with an action that arrives, and {@link #take} the next one when its time has come.
 */
public final class ActionSchedule implements PartOwner {
    private static final String AHEAD_PREFIX = "action/";
    private static final String TAKEN_PREFIX = "taken/";

    /** Release 1.1.0 kept no actions that it had taken. This part of its state starts with the time of the last split. */
    private static final String INHERITED_PART = "notes";

    /** An older action is history, which today's contracts know of. */
    private static final long RECENT_MICROS = 7 * 24 * 60 * Micros.PER_MINUTE;

    private static final int MOST_AHEAD = 10_000;
    private static final int MOST_TAKEN = 1_000;

    /** Few ordinary dividends reach this share of the price. */
    private static final double SPECIAL_SHARE = 0.08;

    /** At one time a split comes before the dividends, as they are for each new unit. */
    private static final List<InstrumentAction.Type> ORDER_AT_ONE_TIME = List.of(
            InstrumentAction.Type.ROLL,
            InstrumentAction.Type.SPLIT,
            InstrumentAction.Type.DIVIDEND,
            InstrumentAction.Type.SPECIAL_DIVIDEND,
            InstrumentAction.Type.EVENT);

    private static final Comparator<InstrumentAction> ORDER = Comparator.comparingLong(InstrumentAction::atMicros)
            .thenComparingInt(action -> ORDER_AT_ONE_TIME.indexOf(action.type()));

    private final ChangedParts changed;
    private final RejectSink rejects;
    private final NavigableSet<InstrumentAction> ahead = new TreeSet<>(ORDER);
    private final NavigableMap<InstrumentAction, Taken> taken = new TreeMap<>(ORDER);

    private @Nullable List<InstrumentAction> snapshot;
    private @Nullable List<InstrumentAction> eventsSnapshot;
    private long nextMicros = Long.MAX_VALUE;
    private long inheritedSplitMicros = Long.MIN_VALUE;

    /** {@code spotBefore} is NaN for an action before the first tick, which restated nothing. */
    public record Taken(InstrumentAction action, double spotBefore) {}

    /** How an action that arrives stands to the ticks, and to the actions that have been taken. */
    public enum Timing {
        /** No tick has passed it. */
        IN_TIME,
        /** It changes one that a clock has passed, but on which no price rests yet. */
        CORRECTION,
        /** The ticks have passed it. */
        LATE,
        /** It changes one that has been taken, and that the ticks have passed. */
        LATE_CHANGE,
        /** It has been taken already, or cancels one that never was. */
        NOTHING_NEW
    }

    public ActionSchedule(ChangedParts changed, RejectSink rejects) {
        this.changed = changed;
        this.rejects = rejects;
    }

    public Timing timingOf(InstrumentAction action, SpotAndTime now) {
        Taken known = taken.get(action);
        boolean isPassed = action.atMicros() <= now.spotMicros();
        if (known != null) {
            boolean isSame = known.action().equals(action) || action.type() == InstrumentAction.Type.ROLL;
            return isSame ? Timing.NOTHING_NEW : isPassed ? Timing.LATE_CHANGE : Timing.CORRECTION;
        }
        if ((action.type() == InstrumentAction.Type.SPLIT && action.atMicros() == inheritedSplitMicros)
                || (isPassed && action.isCancellation())) {
            return Timing.NOTHING_NEW;
        }
        return isPassed ? Timing.LATE : Timing.IN_TIME;
    }

    /** Puts the action ahead, in place of any of its type and time. */
    public void declare(InstrumentAction action) {
        if (ahead.contains(action)) {
            remove(action);
        }
        if (action.isCancellation()) {
            return;
        }
        if (ahead.size() >= MOST_AHEAD) {
            rejects.reject(RejectReason.TOO_MANY_ACTIONS, ActionMessages.tooMany(MOST_AHEAD));
        } else {
            add(action);
        }
    }

    /** For an action that came too late to be taken. */
    public void rejectLate(InstrumentAction action, SpotAndTime now) {
        Taken known = taken.get(action);
        if (known != null) {
            rejects.reject(RejectReason.LATE_ACTION, ActionMessages.lateChange(known.action()));
        } else if (now.spotMicros() - action.atMicros() < RECENT_MICROS) {
            rejects.reject(RejectReason.LATE_ACTION, ActionMessages.late(action));
        }
    }

    /** Null if none lies ahead. */
    public @Nullable InstrumentAction next() {
        return ahead.isEmpty() ? null : ahead.first();
    }

    /** Those that have been taken and lie after this time, in order. */
    public List<InstrumentAction> takenAfter(long timeMicros) {
        return taken.values().stream()
                .map(Taken::action)
                .filter(action -> action.atMicros() > timeMicros)
                .toList();
    }

    public boolean hasSplitAhead() {
        return ahead.stream().anyMatch(action -> action.type() == InstrumentAction.Type.SPLIT);
    }

    /**
     * Takes the next action off the schedule, and says whether it is to be applied. One before the first tick is not, as
     * there are no old prices and contracts are taken to have the new terms. Nor is an impossible dividend.
     */
    public boolean take(InstrumentAction next, SpotAndTime now) {
        remove(next);
        if (now.hasSpot() && usesUp(next, now.spot())) {
            rejects.reject(RejectReason.INVALID_ACTION, ActionMessages.usesUp(next, now.spot()));
            return false;
        }
        noteTaken(next, now.hasSpot() ? now.spot() : Double.NaN);
        return now.hasSpot();
    }

    /** For a late split that has been applied after all. */
    public void noteTaken(InstrumentAction action, double spotBefore) {
        taken.put(action, new Taken(action, spotBefore));
        changed.put(partName(TAKEN_PREFIX, action), out -> write(action, out).putDouble(spotBefore));
        if (taken.size() > MOST_TAKEN) {
            forgetTaken(taken.firstKey());
        }
    }

    /** Puts the actions that were taken after this time ahead again, and returns them, the latest first. */
    public List<Taken> takeBackAfter(long timeMicros) {
        List<Taken> later = taken.descendingMap().values().stream()
                .takeWhile(each -> each.action().atMicros() > timeMicros)
                .toList();
        for (Taken each : later) {
            forgetTaken(each.action());
            add(each.action());
        }
        return later;
    }

    /** Rejects the dividends up to this time that would use up the whole price. By a later one, the spot may be far higher. */
    public void rejectImpossibleDividends(double spot, long throughMicros) {
        if (nextMicros > throughMicros) {
            return;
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
        for (InstrumentAction dividend : impossible) {
            remove(dividend);
            rejects.reject(RejectReason.INVALID_ACTION, ActionMessages.usesUp(dividend, spot));
        }
    }

    private static boolean usesUp(InstrumentAction action, double spot) {
        return (action.type() == InstrumentAction.Type.DIVIDEND
                        || action.type() == InstrumentAction.Type.SPECIAL_DIVIDEND)
                && action.value() >= spot;
    }

    /** What a user should know of the actions. */
    public Optional<String> warning(SpotAndTime now) {
        return now.hasSpot() ? dividendThatLooksSpecial(now).map(ActionMessages::looksSpecial) : Optional.empty();
    }

    /** An ordinary dividend that is large enough to be a special one, if it is the next action or has just been taken. */
    private Optional<InstrumentAction> dividendThatLooksSpecial(SpotAndTime now) {
        if (!ahead().isEmpty() && looksSpecial(ahead().get(0), now.spot())) {
            return Optional.of(ahead().get(0));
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

    /** In order, and the same object until there is a change. */
    public List<InstrumentAction> eventsAhead() {
        if (eventsSnapshot == null) {
            eventsSnapshot = ahead.stream().filter(InstrumentAction::isEvent).toList();
        }
        return eventsSnapshot;
    }

    /** All others, likewise. */
    public List<InstrumentAction> ahead() {
        if (snapshot == null) {
            snapshot = ahead.stream().filter(action -> !action.isEvent()).toList();
        }
        return snapshot;
    }

    @Override
    public void restorePart(String name, int version, ByteBuffer in) {
        if (name.equals(INHERITED_PART)) {
            inheritedSplitMicros = in.getLong(in.position());
        }
        if (!name.startsWith(AHEAD_PREFIX) && !name.startsWith(TAKEN_PREFIX)) {
            return;
        }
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
        changed.put(partName(AHEAD_PREFIX, action), out -> write(action, out));
        noteChange();
    }

    private void remove(InstrumentAction action) {
        ahead.remove(action);
        changed.delete(partName(AHEAD_PREFIX, action));
        noteChange();
    }

    private void forgetTaken(InstrumentAction action) {
        taken.remove(action);
        changed.delete(partName(TAKEN_PREFIX, action));
    }

    private void noteChange() {
        snapshot = null;
        eventsSnapshot = null;
        nextMicros = ahead.isEmpty() ? Long.MAX_VALUE : ahead.first().atMicros();
    }

    private static ByteBuffer write(InstrumentAction action, ByteBuffer out) {
        return out.putLong(action.atMicros()).putDouble(action.value());
    }

    private static String partName(String prefix, InstrumentAction action) {
        return prefix + action.type() + "/" + action.atMicros();
    }
}
