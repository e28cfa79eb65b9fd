package io.kappa.streams.topology;

import io.kappa.streams.Topic;
import java.util.Arrays;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Finds out how far a partition must read its contracts before it may work on a tick.
 *
 * <p>A check asks for the ends of {@code ticks}, and then for those of {@code contracts}. Any contract that the brokers
 * took before one of those ticks lies before those ends. No clock is involved, and one check serves every partition of
 * a worker, and every tick that is on the topic by then. A contract that came in the wrong partition has yet to be
 * passed on, so the check is not complete until that is done. Thread-safe.
 */
final class ContractWatch {
    private final InputLog log;
    private @Nullable Check complete;
    private @Nullable Check incomplete;

    /** The ends of {@code contracts} before which every stray is known to have been passed on. */
    private long[] clearedEnds = {};

    /** How far each partition of {@code contracts} has been searched for strays, and the offset after its last one. */
    private long[] searchedEnds = {};

    private long[] strayEnds = {};

    /** The ends of the two topics, by partition. */
    @SuppressWarnings("ArrayRecordComponent") // Checks are never compared.
    record Check(long[] tickEnds, long[] contractEnds) {}

    ContractWatch(InputLog log) {
        this.log = log;
    }

    /** A complete check that began after the brokers took this tick, or null if there can be none yet. */
    synchronized @Nullable Check covering(int partition, long tickOffset) {
        if (incomplete != null && !covers(partition, tickOffset) && !tryToComplete(incomplete)) {
            return null;
        }
        if (covers(partition, tickOffset)) {
            return complete;
        }
        long[] tickEnds = log.ends(Topic.TICKS);
        incomplete = new Check(tickEnds, log.ends(Topic.CONTRACTS));
        return tryToComplete(incomplete) ? complete : null;
    }

    private boolean covers(int partition, long tickOffset) {
        return complete != null && tickOffset < complete.tickEnds()[partition];
    }

    private boolean tryToComplete(Check check) {
        long[] ends = check.contractEnds();
        if (ends.length == 1 || Arrays.equals(ends, clearedEnds)) {
            complete = check;
        } else if (areStraysPassedOn(ends)) {
            // Their copies have made the topic longer.
            complete = new Check(check.tickEnds(), log.ends(Topic.CONTRACTS));
            clearedEnds = ends;
        } else {
            return false;
        }
        incomplete = null;
        return true;
    }

    /** A stray is passed on as soon as a worker meets it, so its copy is on the topic once its offset is committed. */
    private boolean areStraysPassedOn(long[] ends) {
        long[] committed = log.committed(Topic.CONTRACTS);
        searchedEnds = Arrays.copyOf(searchedEnds, ends.length);
        strayEnds = Arrays.copyOf(strayEnds, ends.length);
        for (int partition = 0; partition < ends.length; partition++) {
            searchedEnds[partition] = Math.max(searchedEnds[partition], committed[partition]);
            if (!search(partition, ends) || committed[partition] < strayEnds[partition]) {
                return false;
            }
        }
        return true;
    }

    /**
     * Looks for strays in one partition, up to its end. Returns false if an open transaction hides some of the records.
     */
    private boolean search(int partition, long[] ends) {
        while (searchedEnds[partition] < ends[partition]) {
            InputLog.Stretch stretch = log.read(Topic.CONTRACTS, partition, searchedEnds[partition]);
            if (stretch.nextOffset() == searchedEnds[partition]) {
                return !stretch.isHeldUp();
            }
            for (ConsumerRecord<byte[], byte[]> record : stretch.records()) {
                if (InputRecord.of(Topic.CONTRACTS, record).isStray(partition, ends.length)) {
                    strayEnds[partition] = record.offset() + 1;
                }
            }
            searchedEnds[partition] = stretch.nextOffset();
        }
        return true;
    }
}
