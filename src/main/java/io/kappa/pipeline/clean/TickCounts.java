package io.kappa.pipeline.clean;

import io.kappa.pipeline.DropReason;
import io.kappa.pipeline.state.ChangedParts;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** How many ticks were accepted, and how many were dropped for each reason. */
public final class TickCounts {
    private static final String DROPS_PART = "drops";
    private static final List<DropReason> REASONS = List.of(DropReason.values());

    private final long[] dropped = new long[REASONS.size()];
    private long accepted;

    void countAccepted() {
        accepted++;
    }

    void countDropped(DropReason reason, ChangedParts changed) {
        dropped[REASONS.indexOf(reason)]++;
        changed.put(DROPS_PART, this::saveDrops);
    }

    public long accepted() {
        return accepted;
    }

    public long dropped(DropReason reason) {
        return dropped[REASONS.indexOf(reason)];
    }

    /** The dropped ticks that went to the rejects, which are all but those outside trading hours. */
    long rejected() {
        long all = 0;
        for (long count : dropped) {
            all += count;
        }
        return all - dropped(DropReason.OUTSIDE_HOURS);
    }

    /** The counts that are not zero, in the reasons' order. */
    Map<String, Long> droppedByName() {
        Map<String, Long> counts = new LinkedHashMap<>();
        for (int i = 0; i < dropped.length; i++) {
            if (dropped[i] > 0) {
                counts.put(REASONS.get(i).name(), dropped[i]);
            }
        }
        return counts.isEmpty() ? Map.of() : Collections.unmodifiableMap(counts);
    }

    void saveHead(ByteBuffer out) {
        out.putLong(accepted);
    }

    void restoreHead(ByteBuffer in) {
        accepted = in.getLong();
    }

    private void saveDrops(ByteBuffer out) {
        out.put((byte) dropped.length);
        for (long count : dropped) {
            out.putLong(count);
        }
    }

    /** Does nothing unless the part holds the counts of dropped ticks. */
    void restorePart(String name, ByteBuffer in) {
        if (name.equals(DROPS_PART)) {
            int reasons = in.get();
            for (int i = 0; i < reasons; i++) {
                dropped[i] = in.getLong();
            }
        }
    }
}
