package io.kappa.pipeline.price;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.state.ChangedParts;
import io.kappa.pipeline.state.ContractBytes;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One underlying's live contracts, and the changes that wait for their time. Each is stored as a part of its own, so a
 * change costs the same however many there are.
 */
public final class ContractRegistry {
    static final long NEVER = Long.MAX_VALUE;

    private static final String LIVE_PREFIX = "live/";
    private static final String WAITING_PREFIX = "waiting/";

    private final ChangedParts changed;
    private final NavigableMap<String, Contract> live = new TreeMap<>();
    private final NavigableSet<Due> expiries = new TreeSet<>(Due.BY_TIME);
    private final NavigableMap<Due, ContractChange> waiting = new TreeMap<>(Due.BY_TIME);
    private final NavigableSet<Due> waitingById = new TreeSet<>(Due.BY_ID);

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

    ContractRegistry(ChangedParts changed) {
        this.changed = changed;
    }

    public int size() {
        return live.size() + waiting.size();
    }

    boolean isEmpty() {
        return live.isEmpty() && waiting.isEmpty();
    }

    /** In the order of their ids, which a restore keeps. */
    public Collection<Contract> live() {
        return live.values();
    }

    @Nullable
    Contract find(String id) {
        return live.get(id);
    }

    /** Whether any live contract needs no fit. */
    boolean hasOwnSigmas() {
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
        index(contract);
        changed.put(LIVE_PREFIX + contract.id(), out -> ContractBytes.put(out, contract));
    }

    @Nullable
    Contract remove(String id) {
        Contract removed = live.remove(id);
        if (removed != null) {
            unindex(removed);
            changed.delete(LIVE_PREFIX + id);
        }
        return removed;
    }

    long nextExpiryMicros() {
        return expiries.isEmpty() ? NEVER : expiries.first().timeMicros();
    }

    /** {@link Long#MIN_VALUE} with no live contract. */
    long lastExpiryMicros() {
        return expiries.isEmpty() ? Long.MIN_VALUE : expiries.last().timeMicros();
    }

    /** Takes the next contract off the list of expiries. It stays live until it is removed. */
    Contract pollExpiry() {
        return Objects.requireNonNull(
                live.get(Objects.requireNonNull(expiries.pollFirst()).id()));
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
    @Nullable
    ContractChange waitingBy(String id, long timeMicros) {
        Due due = waitingById.floor(new Due(timeMicros, id));
        return due == null || !due.id().equals(id) ? null : waiting.get(due);
    }

    long nextChangeMicros() {
        return waiting.isEmpty() ? NEVER : waiting.firstKey().timeMicros();
    }

    ContractChange pollChange() {
        return removeWaiting(waiting.firstKey());
    }

    /** Drops the changes to this id that wait for {@code fromMicros} or later, and says whether there were any. */
    boolean cancelWaiting(String id, long fromMicros) {
        List<Due> cancelled = List.copyOf(waitingById.subSet(new Due(fromMicros, id), new Due(NEVER, id)));
        cancelled.forEach(this::removeWaiting);
        return !cancelled.isEmpty();
    }

    void restorePart(String name, int version, ByteBuffer in) {
        ContractChange change = ContractBytes.read(version, in);
        if (name.startsWith(LIVE_PREFIX)) {
            index((Contract) change);
        } else {
            indexWaiting(change);
        }
    }

    private void index(Contract contract) {
        Contract replaced = live.put(contract.id(), contract);
        if (replaced != null) {
            unindex(replaced);
        }
        expiries.add(Due.expiryOf(contract));
        ownSigmas += contract.sigma() == null ? 0 : 1;
    }

    private void unindex(Contract contract) {
        expiries.remove(Due.expiryOf(contract));
        ownSigmas -= contract.sigma() == null ? 0 : 1;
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
}
