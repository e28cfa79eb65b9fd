package io.kappa.streams.topology;

import io.kappa.KappaException;
import io.kappa.streams.Topic;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Merges one partition's ticks and contracts so that, for each symbol, what the brokers took first comes first.
 * {@link #add} each record, and take them back from {@link #next}. Kafka Streams cannot do this: it merges only what it
 * has fetched, and knows a topic's end only as of its last fetch.
 *
 * <p>A tick is released once the contracts have been read as far as {@link ContractWatch} says, and its symbol's
 * contracts of that time or earlier have been released. A contract is released just before its symbol's first later
 * tick, or once the {@link EarlierTicks} are done.
 *
 * <p>Contracts are read straight from the topic, since a processor can neither hurry one of its sources nor pause one.
 * So ticks need not pile up while Kafka Streams gets round to a contract, nor contracts while it works through old
 * ticks.
 */
final class InputOrder {
    /** With more blocked ticks than this, each further one brings a pause, which is the only way to slow a source. */
    private static final long SLOW_DOWN_BYTES = 8L << 20;

    /** Short enough for a whole poll's thousand records to fit in a transaction. */
    private static final Duration SLOW_DOWN_PAUSE = Duration.ofMillis(20);

    private static final long MAX_BLOCKED_BYTES = 64L << 20;

    /** Asking after contracts takes two or three round trips, so this pause leaves three quarters of the time for work. */
    private static final int ROUND_TRIPS_OF_PAUSE = 10;

    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(5);

    private final int partition;
    private final WorkerContext worker;
    private final InputMarks marks;
    private final Backlog ticks;
    private final WaitingContracts contracts;

    // From the last check: for any tick below checkedTickEnd, all earlier contracts lie below checkedContractEnd.
    private long checkedTickEnd;
    private long checkedContractEnd;

    /** Whether the first tick must wait, because the cluster does not answer or a contract cannot be read yet. */
    private boolean isBlocked;

    private long pauseEndMillis;

    InputOrder(int partition, WorkerContext worker, InputMarks marks, InstrumentStores stores) {
        this.partition = partition;
        this.worker = worker;
        this.marks = marks;
        ticks = new Backlog(stores, "backlog");
        contracts = new WaitingContracts(stores, worker.inputs().partitions());
    }

    /**
     * Release 1.1.0 kept contracts and strays in the same backlog as ticks. This puts the contracts in their place, and
     * returns the strays, which must be passed on before any later ones.
     */
    List<InputRecord> sortOutStoredBacklog() {
        List<InputRecord> strays =
                ticks.numbersOf(this::isStray).stream().map(ticks::remove).toList();
        ticks.numbersOf(record -> record.topic() == Topic.CONTRACTS)
                .forEach(number -> contracts.add(ticks.remove(number)));
        return strays;
    }

    /**
     * A stray is put in order by the partition that it belongs in, where other records may wait for it. So it must be
     * passed on at once, and never wait here.
     */
    boolean isStray(InputRecord record) {
        return record.isStray(partition, worker.inputs().partitions());
    }

    /** Whether a record's turn has come already, as nearly every tick's has, so that it need not be added. */
    boolean letsPass(InputRecord record) {
        return record.topic() == Topic.TICKS
                && record.offset() < checkedTickEnd
                && marks.nextContractToFetch() >= checkedContractEnd
                && !isBlocked
                && size() == 0;
    }

    /**
     * Takes a record from Kafka Streams, after {@link InputMarks#take}. A contract is not kept: it only shows that
     * there are some to read from the topic.
     */
    void add(InputRecord record, long nowMillis) {
        if (record.topic() == Topic.TICKS) {
            ticks.add(record);
            if (isBlocked && ticks.heapBytes() > SLOW_DOWN_BYTES) {
                slowDown();
            }
        } else if (hasContractsToFetch() && !contracts.isFull() && !isBlocked) {
            askAfterContracts(nowMillis);
        }
    }

    private void slowDown() {
        if (ticks.heapBytes() > MAX_BLOCKED_BYTES) {
            throw new KappaException("Over " + (MAX_BLOCKED_BYTES >> 20) + " MiB of ticks in partition " + partition
                    + " wait for " + worker.cluster().topic(Topic.CONTRACTS) + " to be read. Check that each of its"
                    + " partitions has a leader and a worker, and that no producer keeps a transaction open on it."
                    + " Then start again: nothing is lost.");
        }
        LockSupport.parkNanos(SLOW_DOWN_PAUSE.toNanos());
        isBlocked = false;
    }

    /** Asks the brokers about all that waits. Call it every so often while anything does. */
    void askAgain(long nowMillis) {
        isBlocked = false;
        askAfterContracts(nowMillis);
    }

    /**
     * Fetches and frees the contracts that no tick has called for. A contract may wait through a long catch-up, which
     * would crawl if each of a thread's partitions asked a distant cluster at every chance.
     */
    private void askAfterContracts(long nowMillis) {
        // A pause that seems too long began before the wall clock was set back.
        if (nowMillis < pauseEndMillis && pauseEndMillis - nowMillis <= LONGEST_PAUSE.toMillis()) {
            return;
        }
        Duration pause = worker.log()
                .roundTrip()
                .multipliedBy((long) ROUND_TRIPS_OF_PAUSE * worker.work().size());
        pauseEndMillis = nowMillis + Math.min(pause.toMillis(), LONGEST_PAUSE.toMillis());
        try {
            fetchContractsBefore(marks.nextOffset(Topic.CONTRACTS));
            Map.Entry<Long, InputRecord> first = ticks.first();
            contracts.checkEarlierTicks(
                    worker.log(),
                    partition,
                    first == null
                            ? OptionalLong.empty()
                            : OptionalLong.of(first.getValue().offset()),
                    marks.nextOffset(Topic.TICKS));
        } catch (InputLog.NoAnswerException e) {
            isBlocked = true;
        }
    }

    /** Removes the record whose turn it is, if there is one. */
    @Nullable
    InputRecord next() {
        InputRecord contract = contracts.removeFree();
        Map.Entry<Long, InputRecord> tick = ticks.first();
        if (contract != null || tick == null) {
            return contract;
        }
        isBlocked = isBlocked || !fetchContractsFor(tick.getValue());
        if (isBlocked) {
            return null;
        }
        contract = contracts.removeBefore(tick.getValue());
        return contract != null ? contract : ticks.remove(tick.getKey());
    }

    /** Says whether the tick's earlier contracts are all here, or as many as there is room for. */
    private boolean fetchContractsFor(InputRecord tick) {
        try {
            if (tick.offset() >= checkedTickEnd) {
                ContractWatch.Check check = worker.contractWatch().covering(partition, tick.offset());
                if (check == null) {
                    return false;
                }
                checkedTickEnd = Math.max(check.tickEnds()[partition], tick.offset() + 1);
                checkedContractEnd = check.contractEnds()[partition];
            }
            return fetchContractsBefore(checkedContractEnd);
        } catch (InputLog.NoAnswerException e) {
            return false;
        }
    }

    /**
     * Reads contracts up to this offset, while there is room. Returns false if an open transaction hides some of them.
     */
    private boolean fetchContractsBefore(long endOffset) {
        while (marks.nextContractToFetch() < endOffset && !contracts.isFull()) {
            InputLog.Stretch stretch = worker.log().read(Topic.CONTRACTS, partition, marks.nextContractToFetch());
            if (stretch.nextOffset() == marks.nextContractToFetch()) {
                return !stretch.isHeldUp();
            }
            stretch.records().stream()
                    .map(record -> InputRecord.of(Topic.CONTRACTS, record))
                    .filter(contract -> !isStray(contract))
                    .forEach(contracts::add);
            marks.fetchedContractsBefore(stretch.nextOffset());
        }
        return true;
    }

    private boolean hasContractsToFetch() {
        return marks.nextContractToFetch() < marks.nextOffset(Topic.CONTRACTS);
    }

    /** The records that wait. Contracts that are still on the topic count as one. */
    int size() {
        return ticks.size() + contracts.backlog().size() + (hasContractsToFetch() ? 1 : 0);
    }

    boolean hasTicks() {
        return ticks.size() > 0;
    }

    boolean areTicksBlocked() {
        return isBlocked && hasTicks();
    }

    boolean isSaved() {
        return ticks.isSaved() && contracts.backlog().isSaved();
    }

    void save() {
        contracts.backlog().save();
        ticks.save();
    }
}
