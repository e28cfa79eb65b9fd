package io.kappa.streams.topology;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * A partition's contracts that wait because older ticks may still have to go first. Each symbol has its own queue,
 * because a tick that was passed on from another partition can be older than other symbols' ticks ahead of it. One
 * symbol's own ticks are in order.
 */
final class WaitingContracts {
    /** Room for some 60,000 contracts. Any more stay on the topic for now. */
    static final long MAX_BYTES = 16L << 20;

    private static final ByteBuffer ONLY_QUEUE = ByteBuffer.allocate(0);

    private final Backlog backlog;
    private final boolean areKeysSymbols;
    private final Map<ByteBuffer, Deque<Long>> numbersByKey = new HashMap<>();

    /** The wait that is under way. It is for the contracts with numbers below {@link #awaitingBelow}. */
    private @Nullable EarlierTicks awaited;

    private long awaitingBelow;

    /** The contracts with numbers below this wait for no tick any more. */
    private long freeBelow;

    /** With one partition, any key will do and nothing is passed on, so all contracts share one queue. */
    WaitingContracts(InstrumentStores stores, int partitions) {
        backlog = new Backlog(stores, "contracts");
        areKeysSymbols = partitions > 1;
        backlog.numbersOf(contract -> true).forEach(this::enqueue);
    }

    Backlog backlog() {
        return backlog;
    }

    boolean isFull() {
        return backlog.heapBytes() >= MAX_BYTES;
    }

    void add(InputRecord contract) {
        enqueue(backlog.add(contract));
    }

    private void enqueue(long number) {
        numbersByKey
                .computeIfAbsent(queueKeyOf(backlog.get(number)), unused -> new ArrayDeque<>(2))
                .add(number);
    }

    /** Frees the contracts whose earlier ticks are all done. The last two arguments are for {@link EarlierTicks#areDone}. */
    void checkEarlierTicks(InputLog log, int partition, OptionalLong firstWaitingTick, long nextTickOffset) {
        while (backlog.size() > 0 && freeBelow < backlog.nextNumber()) {
            if (awaited == null) {
                awaited = new EarlierTicks(log, partition);
                awaitingBelow = backlog.nextNumber();
            }
            if (!awaited.areDone(firstWaitingTick, nextTickOffset)) {
                return;
            }
            freeBelow = awaitingBelow;
            awaited = null;
        }
    }

    /** The first contract, if it waits for no tick any more. */
    @Nullable
    InputRecord removeFree() {
        Map.Entry<Long, InputRecord> first = backlog.first();
        return first != null && first.getKey() < freeBelow ? remove(first.getKey()) : null;
    }

    /**
     * Removes the next contract that must go before this tick, if there is one. If their times are equal, the contract
     * goes first.
     */
    @Nullable
    InputRecord removeBefore(InputRecord tick) {
        Map.Entry<Long, InputRecord> first = backlog.first();
        if (first == null) {
            return null;
        }
        // When there is no more room, a tick releases the earlier contracts of every symbol. That keeps the order,
        // unless those symbols' own ticks have yet to be passed on.
        if (isFull() && isBefore(first.getKey(), tick)) {
            return remove(first.getKey());
        }
        Deque<Long> queue = numbersByKey.get(queueKeyOf(tick));
        return queue != null && isBefore(queue.getFirst(), tick) ? remove(queue.getFirst()) : null;
    }

    private boolean isBefore(long number, InputRecord tick) {
        return backlog.get(number).timeMillis() <= tick.timeMillis()
                || (awaited != null && number < awaitingBelow && awaited.areBefore(tick));
    }

    /** Removes a contract, which must be the first in its queue. */
    private InputRecord remove(long number) {
        InputRecord contract = backlog.remove(number);
        Deque<Long> queue = Objects.requireNonNull(numbersByKey.get(queueKeyOf(contract)));
        queue.removeFirst();
        if (queue.isEmpty()) {
            numbersByKey.remove(queueKeyOf(contract));
        }
        if (backlog.size() == 0) {
            awaited = null;
        }
        return contract;
    }

    private ByteBuffer queueKeyOf(InputRecord record) {
        byte[] key = record.key();
        return areKeysSymbols && key != null ? ByteBuffer.wrap(key) : ONLY_QUEUE;
    }
}
