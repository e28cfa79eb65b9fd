package io.kappa.connect.json;

import java.util.Arrays;

/**
 * The fingerprints of the latest ids, in two hash tables that take turns to be emptied. A set of objects would keep each one
 * alive just long enough for the collector to copy it, at every trade.
 */
final class RecentIds {
    /** At least this many are remembered, and at most twice as many. */
    static final int REMEMBERED = 100_000;

    private static final int SLOT_BITS = 18;
    private static final long EMPTY = 0;

    private long[] newer = new long[1 << SLOT_BITS];
    private long[] older = new long[1 << SLOT_BITS];
    private int newerCount;

    /** Adds a part of an id to its fingerprint so far, which starts as 0. Two ids agree by chance about once in 2^64. */
    static long fingerprint(long soFar, String part) {
        long hash = fingerprint(soFar, part.length());
        for (int i = 0; i < part.length(); i++) {
            hash = fingerprint(hash, part.charAt(i));
        }
        return hash;
    }

    static long fingerprint(long soFar, long part) {
        long hash = (soFar ^ part) * 0x9E3779B97F4A7C15L;
        return hash ^ (hash >>> 32);
    }

    /** False if it is known already. */
    boolean add(long fingerprint) {
        long stored = fingerprint == EMPTY ? 1 : fingerprint;
        int slot = slotFor(stored, newer);
        if (newer[slot] == stored || older[slotFor(stored, older)] == stored) {
            return false;
        }
        newer[slot] = stored;
        if (++newerCount == REMEMBERED) {
            long[] emptied = older;
            Arrays.fill(emptied, EMPTY);
            older = newer;
            newer = emptied;
            newerCount = 0;
        }
        return true;
    }

    /** The slot that holds it, or else the free one in which it belongs. */
    private static int slotFor(long stored, long[] table) {
        int slot = (int) (stored >>> (Long.SIZE - SLOT_BITS));
        while (table[slot] != EMPTY && table[slot] != stored) {
            slot = (slot + 1) & (table.length - 1);
        }
        return slot;
    }
}
