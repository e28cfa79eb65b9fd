package io.kappa.connect;

import io.kappa.pipeline.Contract;
import io.kappa.pipeline.Incoming;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.fields.RejectReason;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * Holds what a source has brought until Kafka takes it. When it is full, a source that can wait does so. Any other loses its
 * oldest ticks and quotes, and never a fill.
 */
final class Backlog implements Intake {
    /** The first few rejects are shown, since a wrong mapping rejects everything. The rest are on their topic. */
    private static final int REJECTS_SHOWN = 5;

    private static final int MOST_CHARACTERS = 1000;
    private static final int MOST_RAW_BYTES = 64 << 10;

    private final int limit;
    private final boolean sourceCanWait;
    private final FeedCounts counts;
    private final Consumer<String> notes;
    private final Deque<Parcel> full = new ArrayDeque<>();

    /** What is left of the parcels that were dropped. It is older than the others, and not counted in {@link #size}. */
    private Parcel kept = new Parcel();

    private Parcel open = new Parcel();
    private int size;
    private boolean isClosing;
    private volatile boolean isConnected;

    Backlog(int limit, boolean sourceCanWait, FeedCounts counts, Consumer<String> notes) {
        this.limit = limit;
        this.sourceCanWait = sourceCanWait;
        this.counts = counts;
        this.notes = notes;
    }

    @Override
    public void tick(String symbol, long timeMicros, double price) {
        add(symbol, timeMicros, price, null);
    }

    @Override
    public void send(String symbol, Incoming input) {
        add(symbol, 0, 0, input);
    }

    @Override
    public void list(List<Contract> contracts) {
        add("", 0, 0, new Parcel.Listing(List.copyOf(contracts)));
    }

    @Override
    public void reject(Reject reject) {
        counts.rejects.increment();
        long count = counts.rejects.sum();
        if (count <= REJECTS_SHOWN || reject.reason().equals(RejectReason.INVALID_FILL.name())) {
            String place = reject.source() == null
                    ? ""
                    : reject.source() + (reject.offset() == null ? "" : ":" + reject.offset()) + ": ";
            note(place
                    + StringUtils.abbreviate(reject.detail(), MOST_CHARACTERS)
                    + (count == REJECTS_SHOWN ? " For further rejects, see: kappa tail rejects" : ""));
        }
        add("", 0, 0, shortened(reject));
    }

    /** A record that is too large for Kafka would end the feed. */
    private static Reject shortened(Reject reject) {
        ByteBuffer raw = reject.raw();
        return new Reject(
                reject.reason(),
                StringUtils.abbreviate(reject.detail(), MOST_CHARACTERS),
                StringUtils.abbreviate(reject.symbol(), MOST_CHARACTERS),
                reject.time(),
                reject.price(),
                reject.source(),
                reject.partition(),
                reject.offset(),
                raw == null ? null : raw.slice(raw.position(), Math.min(raw.remaining(), MOST_RAW_BYTES)));
    }

    @Override
    public void afterDelivery(Runnable action) {
        add("", 0, 0, action);
    }

    private synchronized void add(String symbol, long timeMicros, double price, @Nullable Object other) {
        if (symbol.length() > MOST_CHARACTERS) {
            reject(RejectReason.INVALID_SYMBOL.reject(
                    "A symbol has " + symbol.length() + " characters. Check which field is read as the symbol.", null));
            return;
        }
        if (size >= limit) {
            makeRoom();
        }
        open.add(symbol, timeMicros, price, other);
        if (size++ == 0) {
            notifyAll();
        }
        // Small parcels let a small buffer lose only a part of itself.
        if (open.size() >= Math.min(Parcel.CAPACITY, 1 + limit / 16)) {
            seal();
        }
    }

    private void makeRoom() {
        if (sourceCanWait) {
            try {
                while (size >= limit && !isClosing) {
                    wait();
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        } else {
            Parcel oldest = full.remove();
            oldest.dropInto(kept, counts);
            size -= oldest.size();
        }
    }

    private void seal() {
        if (open.size() > 0) {
            full.add(open);
            open = new Parcel();
        }
    }

    /** Waits for input, and gives the oldest of it, up to about so much. Empty once it is closing and nothing is left. */
    synchronized List<Parcel> take(int most) throws InterruptedException {
        while (size() == 0 && !isClosing) {
            wait();
        }
        seal();
        List<Parcel> taken = new ArrayList<>();
        if (kept.size() > 0) {
            taken.add(kept);
            kept = new Parcel();
        }
        for (int least = size - most; !full.isEmpty() && size > least; ) {
            size -= full.element().size();
            taken.add(full.remove());
        }
        notifyAll();
        return taken;
    }

    /** All that is left, for when it can no longer be delivered. */
    synchronized List<Parcel> drain() {
        seal();
        return Stream.concat(Stream.of(kept), full.stream()).toList();
    }

    synchronized int size() {
        return size + kept.size();
    }

    /** Frees whoever waits. */
    synchronized void close() {
        isClosing = true;
        notifyAll();
    }

    boolean isConnected() {
        return isConnected;
    }

    @Override
    public void setConnected(boolean now) {
        if (isConnected && !now) {
            counts.reconnects.increment();
        }
        isConnected = now;
    }

    @Override
    public void countRepeat() {
        counts.repeats.increment();
    }

    @Override
    public void countGap(long missing) {
        counts.gaps.increment();
        counts.missing.add(missing);
    }

    @Override
    public void note(String message) {
        notes.accept(message);
    }
}
