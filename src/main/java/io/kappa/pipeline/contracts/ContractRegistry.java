package io.kappa.pipeline.contracts;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.state.ChangedParts;
import io.kappa.pipeline.state.ContractBytes;
import io.kappa.pipeline.state.PartOwner;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One underlying's live contracts, and the changes that wait for their time. Each is stored as a part of its own, so a
 * change costs the same however many there are.
 */
public final class ContractRegistry implements PartOwner {
    private static final long NEVER = Long.MAX_VALUE;

    private static final String LIVE_PREFIX = "live/";
    private static final String WAITING_PREFIX = "waiting/";

    private final ChangedParts changed;
    private final NavigableMap<String, Contract> live = new TreeMap<>();

    /** The same contracts. Every quote looks one up, and ids that share a long prefix are slow to compare. */
    private final Map<String, Contract> liveByHash = new HashMap<>();

    private final NavigableSet<Due> expiries = new TreeSet<>(Due.BY_TIME);
    private final NavigableMap<Due, ContractChange> waiting = new TreeMap<>(Due.BY_TIME);
    private final NavigableSet<Due> waitingById = new TreeSet<>(Due.BY_ID);

    /** The ids of contracts that expired at an open, and settle on the next tick. A restore finds them again by their expiry. */
    private final Set<String> awaitingOpen = new LinkedHashSet<>();

    private int ownSigmas;

    private record Due(long timeMicros, String id) {
        static final Comparator<Due> BY_TIME =
                Comparator.comparingLong(Due::timeMicros).thenComparing(Due::id);
        static final Comparator<Due> BY_ID = Comparator.comparing(Due::id).thenComparingLong(Due::timeMicros);

        static Due expiryOf(Contract contract) {
            return new Due(Micros.of(contract.expiry()), contract.id());
        }

        static Due startOf(ContractChange change) {
            return new Due(Micros.of(Objects.requireNonNull(change.effectiveFrom())), change.id());
        }

        String waitingPart() {
            return WAITING_PREFIX + timeMicros + "/" + id;
        }
    }

    public ContractRegistry(ChangedParts changed) {
        this.changed = changed;
    }

    public int size() {
        return live.size() + waiting.size();
    }

    public boolean isEmpty() {
        return live.isEmpty() && waiting.isEmpty();
    }

    /** In the order of their ids, which a restore keeps. */
    public Collection<Contract> live() {
        return live.values();
    }

    public @Nullable Contract find(String id) {
        return liveByHash.get(id);
    }

    /** For an id that is live. */
    public Contract get(String id) {
        return Objects.requireNonNull(find(id), id);
    }

    /** Whether any live contract needs no fit. */
    public boolean hasOwnSigmas() {
        return ownSigmas > 0;
    }

    boolean isLive(String id) {
        return live.containsKey(id);
    }

    public boolean hasContractExpiringAfter(Instant time) {
        return Stream.concat(live.values().stream(), waiting.values().stream())
                .anyMatch(change ->
                        change instanceof Contract contract && contract.expiry().isAfter(time));
    }

    /** Adds the contract, in place of any with its id. */
    void put(Contract contract) {
        awaitingOpen.remove(contract.id());
        index(contract);
        changed.put(LIVE_PREFIX + contract.id(), out -> ContractBytes.put(out, contract));
    }

    void remove(String id) {
        Contract removed = live.remove(id);
        liveByHash.remove(id);
        awaitingOpen.remove(id);
        if (removed != null) {
            unindex(removed);
            changed.delete(LIVE_PREFIX + id);
        }
    }

    public long nextExpiryMicros() {
        return expiries.isEmpty() ? NEVER : expiries.first().timeMicros();
    }

    /** {@link Long#MIN_VALUE} with no live contract. */
    public long lastExpiryMicros() {
        return expiries.isEmpty() ? Long.MIN_VALUE : expiries.last().timeMicros();
    }

    /** Takes the next contract off the list of expiries. It stays live until it is removed. */
    public Contract pollExpiry() {
        return Objects.requireNonNull(
                live.get(Objects.requireNonNull(expiries.pollFirst()).id()));
    }

    /** For a contract from {@link #pollExpiry} that is to settle on the next tick. */
    public void awaitOpen(Contract contract) {
        awaitingOpen.add(contract.id());
    }

    /** Those that were to settle on the next tick. They stay live until they are removed. */
    public List<Contract> pollAwaitingOpen() {
        if (awaitingOpen.isEmpty()) {
            return List.of();
        }
        List<Contract> contracts = awaitingOpen.stream().map(this::get).toList();
        awaitingOpen.clear();
        return contracts;
    }

    /** After a reset, the open that some contracts waited for may lie ahead again. */
    public void rewind() {
        pollAwaitingOpen().forEach(this::index);
    }

    /** The time of the next change that waits, or of the next expiry. */
    public long nextEventMicros() {
        return Math.min(nextChangeMicros(), nextExpiryMicros());
    }

    /** Keeps the change until its {@code effectiveFrom}, in place of any for the same id and time. */
    void postpone(ContractChange change) {
        Due due = indexWaiting(change);
        changed.put(due.waitingPart(), out -> ContractBytes.put(out, change));
    }

    boolean isWaiting(ContractChange change) {
        return waiting.containsKey(Due.startOf(change));
    }

    /** The last change to this id that waits for this time or an earlier one. */
    public @Nullable ContractChange waitingBy(String id, long timeMicros) {
        Due due = waitingById.isEmpty() ? null : waitingById.floor(new Due(timeMicros, id));
        return due == null || !due.id().equals(id) ? null : waiting.get(due);
    }

    public long nextChangeMicros() {
        return waiting.isEmpty() ? NEVER : waiting.firstKey().timeMicros();
    }

    public ContractChange pollChange() {
        return removeWaiting(waiting.firstKey());
    }

    /** Drops the changes to this id that wait for {@code fromMicros} or later, and says whether there were any. */
    boolean cancelWaiting(String id, long fromMicros) {
        List<Due> cancelled = List.copyOf(waitingById.subSet(new Due(fromMicros, id), new Due(NEVER, id)));
        cancelled.forEach(this::removeWaiting);
        return !cancelled.isEmpty();
    }

    @Override
    public void restorePart(String name, int version, ByteBuffer in) {
        if (name.startsWith(LIVE_PREFIX)) {
            index((Contract) ContractBytes.read(version, in));
        } else if (name.startsWith(WAITING_PREFIX)) {
            indexWaiting(ContractBytes.read(version, in));
        }
    }

    private void index(Contract contract) {
        Contract replaced = live.put(contract.id(), contract);
        liveByHash.put(contract.id(), contract);
        if (replaced != null) {
            unindex(replaced);
        }
        expiries.add(Due.expiryOf(contract));
        ownSigmas += hasOwnSigma(contract) ? 1 : 0;
    }

    private void unindex(Contract contract) {
        expiries.remove(Due.expiryOf(contract));
        ownSigmas -= hasOwnSigma(contract) ? 1 : 0;
    }

    private Due indexWaiting(ContractChange change) {
        Due due = Due.startOf(change);
        waiting.put(due, change);
        waitingById.add(due);
        return due;
    }

    private ContractChange removeWaiting(Due due) {
        waitingById.remove(due);
        changed.delete(due.waitingPart());
        return Objects.requireNonNull(waiting.remove(due));
    }

    private static boolean hasOwnSigma(Contract contract) {
        return contract.sigma() != null || contract.volatility() != null;
    }
}
