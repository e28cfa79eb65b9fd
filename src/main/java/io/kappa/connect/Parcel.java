package io.kappa.connect;

import io.kappa.pipeline.Contract;
import io.kappa.pipeline.Fill;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.Reject;
import io.kappa.pipeline.fields.RejectReason;
import io.kappa.tickfile.TickConsumer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A run of input that waits to be delivered, in its order. Ticks are kept in arrays, since they are nearly all of it. */
final class Parcel {
    static final int CAPACITY = 4096;

    private String[] symbols = new String[64];
    private long[] timesMicros = new long[64];
    private double[] prices = new double[64];

    /** Null for a tick. Otherwise an {@link Incoming}, a {@link Reject}, a {@link Listing} or a {@link Runnable}. */
    private @Nullable Object[] others = new Object[64];

    private int size;

    record Listing(List<Contract> contracts) {}

    int size() {
        return size;
    }

    void add(String symbol, long timeMicros, double price, @Nullable Object other) {
        if (size == symbols.length) {
            symbols = Arrays.copyOf(symbols, 2 * size);
            timesMicros = Arrays.copyOf(timesMicros, 2 * size);
            prices = Arrays.copyOf(prices, 2 * size);
            others = Arrays.copyOf(others, 2 * size);
        }
        symbols[size] = symbol;
        timesMicros[size] = timeMicros;
        prices[size] = price;
        others[size++] = other;
    }

    /** Moves to the other parcel all that must not be lost, and counts the rest. Later ticks and quotes make up for those. */
    void dropInto(Parcel kept, FeedCounts counts) {
        for (int i = 0; i < size; i++) {
            Object other = others[i];
            if (other == null) {
                counts.droppedTicks.increment();
            } else if (other instanceof OptionQuote) {
                counts.droppedQuotes.increment();
            } else if (!(other instanceof Reject reject) || isAboutAFill(reject)) {
                kept.add(symbols[i], 0, 0, other);
            }
        }
    }

    private static boolean isAboutAFill(Reject reject) {
        return reject.reason().equals(RejectReason.INVALID_FILL.name());
    }

    /** Each with its underlying. */
    List<Map.Entry<String, Fill>> fills() {
        List<Map.Entry<String, Fill>> fills = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            if (others[i] instanceof Fill fill) {
                fills.add(Map.entry(symbols[i], fill));
            }
        }
        return fills;
    }

    void play(TickConsumer ticks, BiConsumer<String, Object> rest) {
        for (int i = 0; i < size; i++) {
            Object other = others[i];
            if (other == null) {
                ticks.accept(symbols[i], timesMicros[i], prices[i]);
            } else {
                rest.accept(symbols[i], other);
            }
        }
    }
}
