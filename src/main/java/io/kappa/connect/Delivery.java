package io.kappa.connect;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.Incoming;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.feed.Playback;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Predicate;

/** Takes a {@link Backlog} to an {@link Outlet}, in rounds. Each round gives every symbol's ticks one batch. */
final class Delivery {
    /** A tick waits at most this long for its round. That leaves half of 20 ms for a slow start of the thread. */
    private static final long ROUND_NANOS = Duration.ofMillis(10).toNanos();

    private static final int MOST_IN_A_ROUND = 50_000;

    private final Backlog backlog;
    private final Outlet outlet;
    private final FeedCounts counts;
    private final Playback playback;
    private final List<Runnable> afterwards = new ArrayList<>();
    private Map<String, Set<String>> contractIds;
    private long ticks;
    private long quotes;

    /** The round that Kafka has yet to confirm. */
    private volatile List<Parcel> underWay = List.of();

    private volatile long roundStartNanos;

    Delivery(Backlog backlog, Outlet outlet, FeedCounts counts) {
        this.backlog = backlog;
        this.outlet = outlet;
        this.counts = counts;
        contractIds = outlet.contractIds().get();
        playback = new Playback(
                outlet.feed(), symbol -> Playback.batchSizeFor(idsOf(symbol).size()));
    }

    /** Returns once the backlog is closed and empty. */
    void run() throws InterruptedException {
        for (List<Parcel> round = backlog.take(MOST_IN_A_ROUND);
                !round.isEmpty();
                round = backlog.take(MOST_IN_A_ROUND)) {
            roundStartNanos = System.nanoTime();
            underWay = round;
            deliver(round);
            underWay = List.of();
            if (backlog.size() < Parcel.CAPACITY) {
                TimeUnit.NANOSECONDS.sleep(roundStartNanos + ROUND_NANOS - System.nanoTime());
            }
        }
    }

    private void deliver(List<Parcel> round) {
        long fills = 0;
        for (Parcel parcel : round) {
            parcel.play(this::tick, this::other);
            fills += parcel.fills().size();
        }
        playback.flush();
        outlet.flush().run();
        counts.ticks.add(ticks);
        counts.quotes.add(quotes);
        counts.fills.add(fills);
        ticks = 0;
        quotes = 0;
        afterwards.forEach(Runnable::run);
        afterwards.clear();
    }

    private void tick(String symbol, long timeMicros, double price) {
        playback.tick(symbol, timeMicros, price);
        ticks++;
    }

    private void other(String symbol, Object item) {
        if (item instanceof Incoming input) {
            playback.inOrder(symbol, input);
            quotes += input instanceof OptionQuote ? 1 : 0;
        } else if (item instanceof Reject reject) {
            outlet.feed().reject(reject);
        } else if (item instanceof Parcel.Listing listing) {
            list(listing.contracts());
        } else {
            afterwards.add((Runnable) item);
        }
    }

    /** A listed contract has no position, so it must not replace the desk's. The desk may have sent its own a moment ago. */
    private void list(List<Contract> listed) {
        Predicate<Contract> isNew = contract -> !idsOf(contract.underlying()).contains(contract.id());
        if (listed.stream().anyMatch(isNew)) {
            outlet.flush().run();
            contractIds = new HashMap<>(outlet.contractIds().get());
            List<Contract> fresh = listed.stream().filter(isNew).toList();
            playback.contracts(fresh);
            fresh.forEach(contract -> contractIds
                    .computeIfAbsent(contract.underlying(), unused -> new HashSet<>())
                    .add(contract.id()));
            counts.contracts.add(fresh.size());
        }
    }

    private Set<String> idsOf(String symbol) {
        return contractIds.getOrDefault(symbol, Set.of());
    }

    /** For a source that has ended: lets the last ticks through, as the end of a published file does. */
    void finish(Function<String, InstrumentSettings> settings) {
        playback.pauseOrClose(settings, Micros.of(Instant.now()));
        outlet.flush().run();
    }

    /** How long Kafka has been silent about the round that is under way. */
    Duration waited() {
        return underWay.isEmpty() ? Duration.ZERO : Duration.ofNanos(System.nanoTime() - roundStartNanos);
    }

    List<Parcel> underWay() {
        return underWay;
    }
}
