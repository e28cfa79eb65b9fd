package io.kappa.pipeline.variance;

import io.kappa.pipeline.CalibrationSettings;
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
 * {@link #PANES_PER_WINDOW}, the shortest neighbours are merged, so neither memory nor a fit's cost grows with the
 * window. A window that {@linkplain WindowFade fades} reaches further back, and keeps more panes in proportion.
 */
final class PaneWindow {
    static final String PART_PREFIX = "pane-";

    private static final int PANES_PER_WINDOW = 32;

    private final int windowSessions;

    /** Null if every pane counts in full until its session leaves. */
    private final @Nullable WindowFade fade;

    /** How many sessions are kept, with the current one. */
    private final int keptSessions;

    private final int maxPanes;

    /** A pane leaves all at once, so it may span several sessions only if they are a small part of the window. */
    private final int maxSessionsPerPane;

    private final List<StoredPane> storedPanes = new ArrayList<>();
    private final ChangedParts changed = new ChangedParts();
    private int session;
    private int nextId;

    /** The sum of the closed panes. It is null after a change to them, until it is next needed. */
    private @Nullable Pane closedTotal;

    /**
     * A pane, the id that it is stored under, and the sessions that it covers, numbered from the instrument's first.
     */
    private record StoredPane(int id, int firstSession, int lastSession, Pane pane) {
        String partName() {
            return PART_PREFIX + id;
        }

        void save(ByteBuffer out) {
            pane.save(out.putInt(id).putInt(firstSession).putInt(lastSession));
        }
    }

    PaneWindow(CalibrationSettings settings) {
        windowSessions = settings.windowSessions();
        maxSessionsPerPane = Math.max(1, windowSessions / PANES_PER_WINDOW);
        if (settings.windowFade() && windowSessions != CalibrationSettings.ALL_SESSIONS) {
            fade = new WindowFade(windowSessions);
            // A pane stays until its last session has faded, even as seen from the current one's open.
            keptSessions = (int) (Math.ceil(fade.reachSessions()) + maxSessionsPerPane);
            maxPanes = (int) (WindowFade.REACH * PANES_PER_WINDOW);
        } else {
            fade = null;
            keptSessions = windowSessions;
            maxPanes = PANES_PER_WINDOW;
        }
    }

    void startSession() {
        session++;
        dropExpired();
    }

    private void dropExpired() {
        while (!storedPanes.isEmpty() && !holds(storedPanes.get(0).firstSession())) {
            changed.delete(storedPanes.remove(0).partName());
            closedTotal = null;
        }
    }

    void add(Pane pane) {
        closedTotal = null;
        StoredPane stored = new StoredPane(nextId++, session, session, pane);
        storedPanes.add(stored);
        changed.create(stored.partName(), stored::save);
        boolean merged = true;
        while (merged && storedPanes.size() > maxPanes) {
            merged = mergeShortestNeighbours();
        }
    }

    /** Returns false if no two panes may be merged. */
    private boolean mergeShortestNeighbours() {
        int shortest = -1;
        long shortestSeconds = Long.MAX_VALUE;
        for (int i = 0; i + 1 < storedPanes.size(); i++) {
            StoredPane earlier = storedPanes.get(i);
            StoredPane later = storedPanes.get(i + 1);
            long seconds = earlier.pane().seconds() + later.pane().seconds();
            if (seconds < shortestSeconds && later.lastSession() - earlier.firstSession() < maxSessionsPerPane) {
                shortest = i;
                shortestSeconds = seconds;
            }
        }
        if (shortest < 0) {
            return false;
        }
        StoredPane earlier = storedPanes.get(shortest);
        StoredPane later = storedPanes.remove(shortest + 1);
        Pane both = Pane.sum(earlier.pane(), later.pane());
        changed.delete(later.partName());
        StoredPane merged = new StoredPane(earlier.id(), earlier.firstSession(), later.lastSession(), both);
        storedPanes.set(shortest, merged);
        changed.put(merged.partName(), merged::save);
        return true;
    }

    int session() {
        return session;
    }

    boolean holds(int earlierSession) {
        return session - earlierSession < keptSessions;
    }

    /** The sums over the closed panes and the open one. */
    WindowSums sums(Pane open) {
        Pane[] panes = with(open);
        if (fade != null) {
            return WindowSums.weighted(panes, fade.weights(panes, usualSessionSeconds(open)));
        }
        if (closedTotal == null) {
            closedTotal = Pane.sum(storedPanes.stream().map(StoredPane::pane).toArray(Pane[]::new));
        }
        return WindowSums.plain(panes, Pane.sum(closedTotal, open));
    }

    /**
     * The mean time that was observed in a kept session. It is the instrument's own and not the calendar's, so that one
     * which trades for an hour a day also fades in the stated number of sessions. The current session is unfinished, so
     * it counts only once it raises the mean.
     */
    private double usualSessionSeconds(Pane open) {
        int firstSession = storedPanes.isEmpty() ? session : storedPanes.get(0).firstSession();
        int finishedSessions = 0;
        double finishedSeconds = 0;
        double allSeconds = (double) open.seconds();
        for (StoredPane stored : storedPanes) {
            allSeconds += (double) stored.pane().seconds();
            if (stored.lastSession() < session) {
                finishedSessions = stored.lastSession() - firstSession + 1;
                finishedSeconds += (double) stored.pane().seconds();
            }
        }
        return Math.max(finishedSeconds / Math.max(1, finishedSessions), allSeconds / (session - firstSession + 1));
    }

    MeasuredVariances measure(long timeMicros, Pane open) {
        return new MeasuredVariances(timeMicros, sums(open), Math.min(session, windowSessions));
    }

    private Pane[] with(Pane open) {
        Pane[] panes = new Pane[storedPanes.size() + 1];
        for (int i = 0; i < storedPanes.size(); i++) {
            panes[i] = storedPanes.get(i).pane();
        }
        panes[storedPanes.size()] = open;
        return panes;
    }

    ChangedParts changedPanes() {
        return changed;
    }

    void restorePane(ByteBuffer in) {
        storedPanes.add(new StoredPane(in.getInt(), in.getInt(), in.getInt(), Pane.restore(in)));
    }

    void saveCounters(ByteBuffer out) {
        out.putInt(session).putInt(nextId);
    }

    void restoreCounters(ByteBuffer in) {
        session = in.getInt();
        nextId = in.getInt();
    }

    void finishRestore() {
        storedPanes.sort(Comparator.comparingInt(StoredPane::id));
        changed.restored();
        dropExpired(); // The window may have been shortened since.
    }
}
