package io.kappa.tickfile.contracts;

import io.kappa.calendar.Micros;
import io.kappa.tickfile.TickConsumer;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Gathers one file's prices of the underlying, which stand in many of its rows, into one tick for each time.
 *
 * <p>Crypto exchanges write each expiry's forward there. The nearest expiry's then stands for the spot.
 */
final class ChainSpots {
    /** Bounds the memory for a file with a time in each row. */
    private static final int MOST_WAITING = 200_000;

    private final TickConsumer ticks;
    private final Map<String, Gathered> byUnderlying = new LinkedHashMap<>();
    private int waiting;

    private record Spot(double price, long expiryMicros) {}

    private static final class Gathered {
        final NavigableMap<Long, Spot> byTime = new TreeMap<>();
        final NavigableSet<Long> forwardsExpiryMicros = new TreeSet<>();
    }

    ChainSpots(TickConsumer ticks) {
        this.ticks = ticks;
    }

    /** {@code forwardsExpiry} is null for a price that is the spot itself. Of two spots of one time, the later row's counts. */
    void add(String underlying, long timeMicros, double price, @Nullable Instant forwardsExpiry) {
        Gathered gathered = byUnderlying.computeIfAbsent(underlying, unused -> new Gathered());
        Spot spot = new Spot(price, forwardsExpiry == null ? Long.MIN_VALUE : Micros.of(forwardsExpiry));
        if (forwardsExpiry != null) {
            gathered.forwardsExpiryMicros.add(spot.expiryMicros());
        }
        Spot known = gathered.byTime.get(timeMicros);
        if (known == null || spot.expiryMicros() <= known.expiryMicros()) {
            gathered.byTime.put(timeMicros, spot);
        }
        if (known == null && ++waiting >= MOST_WAITING) {
            flush();
        }
    }

    /** Call at the end of the file, or whenever the spots so far are due. */
    void flush() {
        byUnderlying.forEach((underlying, gathered) -> {
            gathered.byTime.forEach((timeMicros, spot) -> {
                Long nearestMicros = gathered.forwardsExpiryMicros.ceiling(timeMicros);
                if (nearestMicros == null || spot.expiryMicros() <= nearestMicros) {
                    ticks.accept(underlying, timeMicros, spot.price());
                }
            });
            gathered.byTime.clear();
        });
        waiting = 0;
    }
}
