package io.kappa.web.dashboard;

import io.kappa.pipeline.HedgeSignal;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;

/** One underlying's latest hedge signals, in bounded memory. Not thread-safe. */
final class SignalLog {
    private static final int SIGNALS_IN_ALL = 100_000;
    private static final int MOST_SIGNALS = 2000;

    /** Newest first. */
    private final Deque<HedgeSignal> signals = new ArrayDeque<>(0);

    private boolean hasDroppedAny;

    /** A signal that is read again replaces itself, and all that came after its time. */
    void add(HedgeSignal signal, int instruments) {
        for (Iterator<HedgeSignal> newest = signals.iterator(); newest.hasNext(); ) {
            HedgeSignal known = newest.next();
            if (known.time().isBefore(signal.time())) {
                break;
            }
            if (known.time().isAfter(signal.time()) || known.equals(signal)) {
                newest.remove();
            }
        }
        signals.addFirst(signal);
        while (signals.size() > Math.min(MOST_SIGNALS, SIGNALS_IN_ALL / instruments)) {
            signals.removeLast();
            hasDroppedAny = true;
        }
    }

    List<HedgeSignal> newestFirst() {
        return List.copyOf(signals);
    }

    boolean hasDroppedAny() {
        return hasDroppedAny;
    }
}
