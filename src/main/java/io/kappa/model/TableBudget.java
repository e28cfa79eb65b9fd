package io.kappa.model;

import java.lang.ref.WeakReference;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Bounds the memory of all {@link PremiumTable}s together. Beyond the limit the oldest are dropped, and are solved again
 * if they are needed, so no result changes. Thread-safe.
 */
final class TableBudget {
    /** A quarter of the heap, for the whole process. */
    static final TableBudget SHARED = new TableBudget(Runtime.getRuntime().maxMemory() / 4);

    /** Keeps the budget's own list small on a large heap. */
    private static final int MOST_TABLES = 250_000;

    private final long limitBytes;
    private final Deque<Entry> oldestFirst = new ArrayDeque<>();
    private long usedBytes;

    /** Where a table is kept for as long as the budget allows. */
    static final class Slot {
        private volatile @Nullable PremiumTable table;

        @Nullable
        PremiumTable table() {
            return table;
        }
    }

    /** The reference is weak, so that a table goes with its pricer. */
    private record Entry(WeakReference<Slot> slot, long bytes) {}

    TableBudget(long limitBytes) {
        this.limitBytes = limitBytes;
    }

    synchronized void keep(Slot slot, PremiumTable table) {
        usedBytes += table.bytes();
        while (!oldestFirst.isEmpty()
                && (usedBytes > limitBytes
                        || oldestFirst.size() >= MOST_TABLES
                        || oldestFirst.getFirst().slot().refersTo(null))) {
            Entry oldest = oldestFirst.removeFirst();
            usedBytes -= oldest.bytes();
            Slot dropped = oldest.slot().get();
            if (dropped != null) {
                dropped.table = null;
            }
        }
        slot.table = table;
        oldestFirst.addLast(new Entry(new WeakReference<>(slot), table.bytes()));
    }
}
