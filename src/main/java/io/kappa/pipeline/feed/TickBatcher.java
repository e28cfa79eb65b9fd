package io.kappa.pipeline.feed;

import io.kappa.pipeline.Ticks;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.ObjLongConsumer;
import java.util.function.ToIntFunction;

/** Gathers interleaved ticks into batches of one symbol each, and keeps every symbol's order. */
public final class TickBatcher {
    /** Bounds the memory when there are many symbols. */
    private static final int MAX_WAITING_TICKS = 2_000_000;

    private static final int FIRST_CAPACITY = 8;

    private final ToIntFunction<String> batchSize;
    private final BiConsumer<String, Ticks> batches;
    private final Map<String, Batch> bySymbol = new LinkedHashMap<>();
    private int waitingTicks;

    /** A batch that is handed to {@code batches} is valid only during that call. */
    public TickBatcher(ToIntFunction<String> batchSize, BiConsumer<String, Ticks> batches) {
        this.batchSize = batchSize;
        this.batches = batches;
    }

    public void add(String symbol, long timeMicros, double price) {
        batchOf(symbol).add(timeMicros, price);
        if (waitingTicks >= MAX_WAITING_TICKS) {
            flush();
        }
    }

    /** Hands over a {@link Ticks#confirmed} tick at once, after those that wait. */
    public void addConfirmed(String symbol, long timeMicros, double price) {
        Batch batch = batchOf(symbol);
        batch.handOver();
        batch.lastMicros = timeMicros;
        batches.accept(symbol, Ticks.confirmed(timeMicros, price));
    }

    private Batch batchOf(String symbol) {
        Batch batch = bySymbol.get(symbol);
        if (batch == null) {
            batch = new Batch(symbol, batchSize.applyAsInt(symbol));
            bySymbol.put(symbol, batch);
        }
        return batch;
    }

    /** Hands over every tick that still waits, and frees the buffers. */
    public void flush() {
        for (Batch batch : bySymbol.values()) {
            batch.handOver();
            batch.resize(0);
        }
    }

    /** Hands over the symbol's ticks that still wait. */
    public void flush(String symbol) {
        Batch batch = bySymbol.get(symbol);
        if (batch != null) {
            batch.handOver();
        }
    }

    /** Gives each symbol seen so far, in order of appearance, with the time of its last tick. */
    public void forEachLastTime(ObjLongConsumer<String> action) {
        bySymbol.forEach((symbol, batch) -> action.accept(symbol, batch.lastMicros));
    }

    private final class Batch {
        private final String symbol;
        private final int limit;
        private long[] timesMicros = {};
        private double[] prices = {};
        private int size;
        private long lastMicros;

        Batch(String symbol, int limit) {
            this.symbol = symbol;
            this.limit = limit;
        }

        void add(long timeMicros, double price) {
            if (size == prices.length) {
                resize(Math.min(limit, Math.max(FIRST_CAPACITY, 2 * size)));
            }
            timesMicros[size] = timeMicros;
            prices[size++] = price;
            lastMicros = timeMicros;
            waitingTicks++;
            if (size == limit) {
                handOver();
            }
        }

        void handOver() {
            if (size > 0) {
                batches.accept(symbol, Ticks.wrap(timesMicros, prices).slice(0, size));
                waitingTicks -= size;
                size = 0;
            }
        }

        void resize(int capacity) {
            if (capacity != prices.length) {
                timesMicros = Arrays.copyOf(timesMicros, capacity);
                prices = Arrays.copyOf(prices, capacity);
            }
        }
    }
}
