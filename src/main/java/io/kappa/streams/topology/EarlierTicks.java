package io.kappa.streams.topology;

import io.kappa.streams.Topic;
import java.util.OptionalLong;

/**
 * Tells when all the ticks that were on the topic at one moment have been worked on, so that the contracts which were
 * waiting then can be released.
 *
 * <p>Any partition may hold strays that belong in this one. So first the other partitions must get past their ticks,
 * and then this one past its own and those that were passed on to it.
 */
final class EarlierTicks {
    /**
     * A partition may seem to be behind only because it ends in transaction markers or aborted records. After this many
     * looks at the same position, it is read to find out.
     */
    private static final int LOOKS_BEFORE_READING = 5;

    private final InputLog log;
    private final int ownPartition;
    private final long firstOwnEnd;
    private final long[] ends;
    private final long[] lastPositions;
    private final int[] looksAtLastPosition;
    private boolean areOthersDone;

    EarlierTicks(InputLog log, int ownPartition) {
        this.log = log;
        this.ownPartition = ownPartition;
        ends = log.ends(Topic.TICKS);
        firstOwnEnd = ends[ownPartition];
        lastPositions = new long[ends.length];
        looksAtLastPosition = new int[ends.length];
        areOthersDone = ends.length == 1;
    }

    /** Whether the brokers took this tick after that moment, whatever its timestamp says. */
    boolean areBefore(InputRecord tick) {
        return !tick.wasMoved() && tick.offset() >= firstOwnEnd;
    }

    /**
     * Whether all have been worked on.
     *
     * @param firstWaiting the offset of the first tick in this partition's backlog
     * @param nextOffset the offset after the last tick that this partition has been handed
     */
    boolean areDone(OptionalLong firstWaiting, long nextOffset) {
        if (!areOthersDone) {
            long[] committed = log.committed(Topic.TICKS);
            boolean areDone = true;
            for (int partition = 0; partition < ends.length; partition++) {
                areDone &= partition == ownPartition || hasReachedEnd(partition, committed[partition]);
            }
            if (!areDone) {
                return false;
            }
            ends[ownPartition] = log.ends(Topic.TICKS)[ownPartition];
            areOthersDone = true;
        }
        if (firstWaiting.isPresent()) {
            return firstWaiting.getAsLong() >= ends[ownPartition];
        }
        // The committed offset is further on if it has passed markers, or an operator has moved it.
        return nextOffset >= ends[ownPartition]
                || hasReachedEnd(ownPartition, Math.max(nextOffset, log.committed(Topic.TICKS)[ownPartition]));
    }

    private boolean hasReachedEnd(int partition, long position) {
        if (position >= ends[partition]) {
            return true;
        }
        looksAtLastPosition[partition] = position == lastPositions[partition] ? looksAtLastPosition[partition] + 1 : 1;
        lastPositions[partition] = position;
        if (looksAtLastPosition[partition] % LOOKS_BEFORE_READING != 0 || mayHoldTicks(partition, position)) {
            return false;
        }
        ends[partition] = position;
        return true;
    }

    private boolean mayHoldTicks(int partition, long fromOffset) {
        for (long offset = fromOffset; offset < ends[partition]; ) {
            InputLog.Stretch stretch = log.read(Topic.TICKS, partition, offset);
            if (!stretch.records().isEmpty()) {
                return stretch.records().get(0).offset() < ends[partition];
            }
            if (stretch.nextOffset() == offset) {
                return stretch.isHeldUp();
            }
            offset = stretch.nextOffset();
        }
        return false;
    }
}
