package io.kappa.pipeline.clean;

import io.kappa.pipeline.state.ChangedParts;
import io.kappa.pipeline.state.StateBytes;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** The few ticks that wait for later ones to confirm them, oldest first. They are stored together as one part. */
final class HeldTicks {
    private final String partName;
    private final List<HeldTick> ticks = new ArrayList<>();
    private final ChangedParts changed;

    /**
     * One waiting tick.
     *
     * @param rejected whether it has already been rejected and counted. It then stays only to help confirm later ticks.
     */
    record HeldTick(long timeMicros, double price, boolean rejected) {}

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

    HeldTick first() {
        return ticks.get(0);
    }

    HeldTick last() {
        return ticks.get(ticks.size() - 1);
    }

    HeldTick get(int index) {
        return ticks.get(index);
    }

    void add(HeldTick tick) {
        ticks.add(tick);
        noteChange();
    }

    HeldTick removeFirst() {
        return remove(0);
    }

    HeldTick removeLast() {
        return remove(ticks.size() - 1);
    }

    private HeldTick remove(int index) {
        HeldTick removed = ticks.remove(index);
        noteChange();
        return removed;
    }

    List<HeldTick> removeAll() {
        List<HeldTick> all = List.copyOf(ticks);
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
        for (HeldTick tick : ticks) {
            StateBytes.putFlag(out.putLong(tick.timeMicros()).putDouble(tick.price()), tick.rejected());
        }
    }

    /** Does nothing unless the part is this list's own. */
    void restorePart(String name, ByteBuffer in) {
        if (name.equals(partName)) {
            for (int left = in.get(); left > 0; left--) {
                ticks.add(new HeldTick(in.getLong(), in.getDouble(), StateBytes.flag(in)));
            }
        }
    }
}
