package io.kappa.pipeline.clean;

import io.kappa.pipeline.state.ChangedParts;
import io.kappa.pipeline.state.StateBytes;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** The few ticks that wait for later ones to bear them out, oldest first. They are stored as one part. */
final class HeldTicks {
    private final String partName;
    private final List<Held> ticks = new ArrayList<>();
    private final ChangedParts changed;

    /**
     * One waiting tick.
     *
     * @param rejected whether it has been given up and counted, and stays only as a witness for later ticks
     */
    record Held(long timeMicros, double price, boolean rejected) {}

    HeldTicks(String partName, ChangedParts changed) {
        this.changed = changed;
        this.partName = partName;
    }

    boolean isEmpty() {
        return ticks.isEmpty();
    }

    int size() {
        return ticks.size();
    }

    Held first() {
        return ticks.get(0);
    }

    Held last() {
        return ticks.get(ticks.size() - 1);
    }

    Held get(int index) {
        return ticks.get(index);
    }

    void add(Held tick) {
        ticks.add(tick);
        noteChange();
    }

    Held removeFirst() {
        return remove(0);
    }

    Held removeLast() {
        return remove(ticks.size() - 1);
    }

    private Held remove(int index) {
        Held removed = ticks.remove(index);
        noteChange();
        return removed;
    }

    List<Held> removeAll() {
        List<Held> all = List.copyOf(ticks);
        ticks.clear();
        noteChange();
        return all;
    }

    private void noteChange() {
        if (ticks.isEmpty()) {
            changed.delete(partName);
        } else {
            changed.put(partName, this::save);
        }
    }

    private void save(ByteBuffer out) {
        out.put((byte) ticks.size());
        for (Held tick : ticks) {
            StateBytes.putFlag(out.putLong(tick.timeMicros()).putDouble(tick.price()), tick.rejected());
        }
    }

    /** Ignores the parts of others. */
    void restorePart(String name, ByteBuffer in) {
        if (name.equals(partName)) {
            for (int left = in.get(); left > 0; left--) {
                ticks.add(new Held(in.getLong(), in.getDouble(), StateBytes.flag(in)));
            }
        }
    }
}
