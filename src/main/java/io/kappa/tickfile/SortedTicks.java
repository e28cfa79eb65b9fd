package io.kappa.tickfile;

import io.kappa.tickfile.sort.TickSorter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;

/**
 * The ticks of some files, read and checked in full, and waiting in a temporary file. They come out in time order;
 * those with equal times keep the order of their files and rows. Not thread-safe.
 */
public final class SortedTicks implements AutoCloseable {
    private static final int TICKS_PER_REPORT = 1 << 14;

    private final TickSorter sorter = new TickSorter();
    private final List<String> symbols = new ArrayList<>();
    private final Map<String, Integer> keys = new HashMap<>();
    private final List<BarLength> barLengths = new ArrayList<>();
    private long count;

    SortedTicks() {}

    /** At least 1. */
    public long count() {
        return count;
    }

    /** In the order in which the files first name them. */
    public List<String> symbols() {
        return List.copyOf(symbols);
    }

    /** Delivers every tick, with one {@code String} instance for each symbol. It may be called again. */
    public void forEach(TickConsumer ticks) {
        forEach(ticks, done -> {});
    }

    /** As {@link #forEach(TickConsumer)}, and reports the number delivered now and then, and at the end. */
    public void forEach(TickConsumer ticks, LongConsumer ticksDone) {
        String[] names = symbols.toArray(String[]::new);
        sorter.forEach(new TickSorter.Sink() {
            private long done;

            @Override
            public void accept(int key, long timeMicros, double price) {
                ticks.accept(names[key], timeMicros, price);
                if (++done % TICKS_PER_REPORT == 0) {
                    ticksDone.accept(done);
                }
            }
        });
        ticksDone.accept(count);
    }

    @Override
    public void close() {
        sorter.close();
    }

    void startFile(boolean newestFirst) {
        sorter.startFile(newestFirst);
    }

    /** The key under which to add this symbol's ticks. Keys count up from 0. */
    int keyOf(String symbol) {
        return keys.computeIfAbsent(symbol, added -> {
            symbols.add(added);
            barLengths.add(new BarLength());
            return symbols.size() - 1;
        });
    }

    void add(int key, long timeMicros, double price) {
        sorter.add(key, timeMicros, price);
        barLengths.get(key).add(timeMicros);
        count++;
    }

    /** The length of the symbol's bars, or 0 if its rows are none. */
    long barMicros(String symbol) {
        return barLengths.get(keyOf(symbol)).micros();
    }
}
