package io.kappa.pipeline.portfolio;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.Fill;
import io.kappa.pipeline.state.ChangedParts;
import io.kappa.pipeline.state.StateBytes;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The recent fills by id, each with all that it has brought so far, so that a correction can take exactly that back. Some
 * wait, as they cannot be booked yet. Each is stored as a part.
 */
final class FillLog {
    static final int KEPT_DAYS = 30;
    static final int MOST_KEPT = 100_000;
    static final int MOST_WAITING = 10_000;

    private static final String PREFIX = "fill/";
    private static final String LAST_PART = "last-fill";
    private static final Comparator<Fill> BY_TIME =
            Comparator.comparingLong(Fill::timeMicros).thenComparing(Fill::id);

    private final ChangedParts changed;
    private final Map<String, Entry> byId = new HashMap<>();
    private final Map<String, Set<String>> bookedIdsByAccount = new HashMap<>();
    private final NavigableSet<Fill> booked = new TreeSet<>(BY_TIME);
    private final NavigableSet<Fill> waiting = new TreeSet<>(BY_TIME);
    private String lastId = "";
    private long forgottenThroughMicros = Long.MIN_VALUE;

    /**
     * What has become of each unit that was bought.
     *
     * @param multiplier the contract's at the time
     * @param held how many it now is, after splits; 0 after its expiry
     * @param paid the dividends or the payoff that it has brought
     */
    record Effect(double multiplier, double held, double paid) {
        /** The cash of a whole fill. */
        double cashOf(Fill fill) {
            return fill.quantity() * (paid - fill.price() * multiplier) - fill.fee();
        }
    }

    /** @param effect null while it waits */
    record Entry(Fill fill, @Nullable Effect effect) {}

    FillLog(ChangedParts changed) {
        this.changed = changed;
    }

    /** A contract's id, or for the underlying what no id can be. */
    static String accountOf(Fill fill) {
        return Objects.requireNonNullElse(fill.contractId(), Ledger.SHARES);
    }

    @Nullable
    Entry find(String id) {
        return byId.get(id);
    }

    @Nullable
    String lastId() {
        return lastId.isEmpty() ? null : lastId;
    }

    void noteLast(String id) {
        lastId = id;
        changed.put(LAST_PART, this::writeLast);
    }

    /** Whether a fill of this time may be one whose id has been forgotten. */
    boolean mayBeForgotten(long timeMicros) {
        return timeMicros <= forgottenThroughMicros;
    }

    /** Oldest first. */
    List<Fill> waiting() {
        return waiting.isEmpty() ? List.of() : List.copyOf(waiting);
    }

    int waitingCount() {
        return waiting.size();
    }

    List<Entry> bookedFrom(long timeMicros) {
        return booked.descendingSet().stream()
                .takeWhile(fill -> fill.timeMicros() >= timeMicros)
                .map(fill -> Objects.requireNonNull(byId.get(fill.id())))
                .toList();
    }

    /** In place of any with its id. */
    void put(Fill fill, @Nullable Effect effect) {
        Entry entry = new Entry(fill, effect);
        index(entry);
        changed.put(PREFIX + fill.id(), out -> write(entry, out));
    }

    /** Each unit that is held in an account has become {@code newPerOld} units, and has brought {@code cashPerOld}. */
    void follow(String account, double newPerOld, double cashPerOld) {
        for (String id : List.copyOf(bookedIdsByAccount.getOrDefault(account, Set.of()))) {
            Entry entry = Objects.requireNonNull(byId.get(id));
            Effect was = Objects.requireNonNull(entry.effect());
            put(
                    entry.fill(),
                    new Effect(was.multiplier(), was.held() * newPerOld, was.paid() + was.held() * cashPerOld));
        }
    }

    void forgetOld(long nowMicros) {
        long keptFromMicros = nowMicros - Micros.of(Duration.ofDays(KEPT_DAYS));
        while (!booked.isEmpty() && (booked.size() > MOST_KEPT || booked.first().timeMicros() < keptFromMicros)) {
            Fill oldest = booked.first();
            unindex(Objects.requireNonNull(byId.remove(oldest.id())));
            changed.delete(PREFIX + oldest.id());
            forgottenThroughMicros = Math.max(forgottenThroughMicros, oldest.timeMicros());
            changed.put(LAST_PART, this::writeLast);
        }
    }

    private void index(Entry entry) {
        Entry old = byId.put(entry.fill().id(), entry);
        if (old != null) {
            unindex(old);
        }
        (entry.effect() == null ? waiting : booked).add(entry.fill());
        if (entry.effect() != null) {
            bookedIdsByAccount
                    .computeIfAbsent(accountOf(entry.fill()), unused -> new HashSet<>())
                    .add(entry.fill().id());
        }
    }

    private void unindex(Entry entry) {
        waiting.remove(entry.fill());
        booked.remove(entry.fill());
        bookedIdsByAccount.computeIfPresent(accountOf(entry.fill()), (unused, ids) -> {
            ids.remove(entry.fill().id());
            return ids.isEmpty() ? null : ids;
        });
    }

    private void writeLast(ByteBuffer out) {
        StateBytes.putText(out.putLong(forgottenThroughMicros), lastId);
    }

    private static void write(Entry entry, ByteBuffer out) {
        Fill fill = entry.fill();
        StateBytes.putText(out, accountOf(fill));
        StateBytes.put(out.putLong(fill.timeMicros()), new double[] {fill.quantity(), fill.price(), fill.fee()});
        Effect effect = entry.effect();
        if (effect != null) {
            StateBytes.put(out, new double[] {effect.multiplier(), effect.held(), effect.paid()});
        }
    }

    void restorePart(String name, ByteBuffer in) {
        if (name.equals(LAST_PART)) {
            forgottenThroughMicros = in.getLong();
            lastId = StateBytes.text(in);
        } else if (name.startsWith(PREFIX)) {
            String account = StateBytes.text(in);
            Fill fill = new Fill(
                    name.substring(PREFIX.length()),
                    account.equals(Ledger.SHARES) ? null : account,
                    in.getLong(),
                    in.getDouble(),
                    in.getDouble(),
                    in.getDouble());
            index(new Entry(
                    fill, in.hasRemaining() ? new Effect(in.getDouble(), in.getDouble(), in.getDouble()) : null));
        }
    }
}
