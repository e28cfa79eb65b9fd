package io.kappa.pipeline.variance;

import io.kappa.pipeline.state.ChangedParts;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The closed panes of the last sessions in which the instrument traded.
 *
 * <p>Panes start short, so that a new instrument soon has enough of them for their scatter to mean something. Past
 * {@link #MAX_PANES}, the shortest neighbours are merged, so neither memory nor a fit's cost grows with the window.
 */
final class Window {
    static final String PART_PREFIX = "pane-";

    private static final int MAX_PANES = 32;

    private final int sessions;
    private final List<Slot> slots = new ArrayList<>();
    private final ChangedParts changed = new ChangedParts();
    private int session;
    private int nextId;

    /** Null after a change to the panes. */
    private @Nullable Pane closedTotal;

    /** A pane, the name it is stored under, and the sessions that it covers, numbered from the instrument's first. */
    private record Slot(int id, int firstSession, int lastSession, Pane pane) {
        String partName() {
            return PART_PREFIX + id;
        }

        void save(ByteBuffer out) {
            pane.save(out.putInt(id).putInt(firstSession).putInt(lastSession));
        }
    }

    Window(int sessions) {
        this.sessions = sessions;
    }

    void startSession() {
        session++;
        dropExpired();
    }

    private void dropExpired() {
        while (!slots.isEmpty() && !holds(slots.get(0).firstSession())) {
            changed.delete(slots.remove(0).partName());
            closedTotal = null;
        }
    }

    void add(Pane pane) {
        closedTotal = null;
        Slot slot = new Slot(nextId++, session, session, pane);
        slots.add(slot);
        changed.create(slot.partName(), slot::save);
        boolean merged = true;
        while (merged && slots.size() > MAX_PANES) {
            merged = mergeShortestNeighbours();
        }
    }

    /** A pane leaves whole, so it spans several sessions only where they are a small part of the window. */
    private boolean mergeShortestNeighbours() {
        int maxSessions = Math.max(1, sessions / MAX_PANES);
        int shortest = -1;
        long shortestSeconds = Long.MAX_VALUE;
        for (int i = 0; i + 1 < slots.size(); i++) {
            Slot earlier = slots.get(i);
            Slot later = slots.get(i + 1);
            long seconds = earlier.pane().seconds() + later.pane().seconds();
            if (seconds < shortestSeconds && later.lastSession() - earlier.firstSession() < maxSessions) {
                shortest = i;
                shortestSeconds = seconds;
            }
        }
        if (shortest < 0) {
            return false;
        }
        Slot earlier = slots.get(shortest);
        Slot later = slots.remove(shortest + 1);
        Pane both = Pane.sum(earlier.pane(), later.pane());
        changed.delete(later.partName());
        Slot merged = new Slot(earlier.id(), earlier.firstSession(), later.lastSession(), both);
        slots.set(shortest, merged);
        changed.put(merged.partName(), merged::save);
        return true;
    }

    int session() {
        return session;
    }

    boolean holds(int earlierSession) {
        return session - earlierSession < sessions;
    }

    Pane total(Pane open) {
        if (closedTotal == null) {
            closedTotal = Pane.sum(slots.stream().map(Slot::pane).toArray(Pane[]::new));
        }
        return Pane.sum(closedTotal, open);
    }

    Measurement measure(long timeMicros, Pane open) {
        return new Measurement(timeMicros, with(open), total(open), Math.min(session, sessions));
    }

    private Pane[] with(Pane open) {
        Pane[] panes = new Pane[slots.size() + 1];
        for (int i = 0; i < slots.size(); i++) {
            panes[i] = slots.get(i).pane();
        }
        panes[slots.size()] = open;
        return panes;
    }

    ChangedParts changedPanes() {
        return changed;
    }

    void restorePane(ByteBuffer in) {
        slots.add(new Slot(in.getInt(), in.getInt(), in.getInt(), Pane.restore(in)));
    }

    void saveCounters(ByteBuffer out) {
        out.putInt(session).putInt(nextId);
    }

    void restoreCounters(ByteBuffer in) {
        session = in.getInt();
        nextId = in.getInt();
    }

    void finishRestore() {
        slots.sort(Comparator.comparingInt(Slot::id));
        changed.restored();
        dropExpired(); // The window may have been shortened since.
    }
}
