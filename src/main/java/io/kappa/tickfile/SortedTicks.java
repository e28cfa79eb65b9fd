package io.kappa.tickfile;

import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.OptionQuote;
import io.kappa.tickfile.sort.TickSorter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.LongConsumer;

/**
 * The ticks of some files, read and checked in full, and waiting in a temporary file. They come out in time order;
 * those with equal times keep the order of their files and rows. Not thread-safe.
 */
public final class SortedTicks implements AutoCloseable {
    private static final int TICKS_PER_REPORT = 1 << 14;

    /** A quote is sorted as two ticks: its bid under this key, and then its ask under a lower one for each contract. */
    private static final int BID = -1;

    private final TickSorter sorter = new TickSorter();
    private final List<String> symbols = new ArrayList<>();
    private final Map<String, Integer> keys = new HashMap<>();
    private final List<BarLength> barLengths = new ArrayList<>();
    private final List<QuotedContract> quoted = new ArrayList<>();
    Rolls rolls = new Rolls();
    private long count;
    private long quoteCount;

    private record QuotedContract(String underlying, String id) {}

    public SortedTicks() {}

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
        forEach(ticks, (symbol, quote) -> {}, ticksDone);
    }

    /** Also delivers the quotes, each before the ticks of its time. */
    public void forEach(TickConsumer ticks, BiConsumer<String, OptionQuote> quotes, LongConsumer ticksDone) {
        String[] names = symbols.toArray(String[]::new);
        sorter.forEach(new TickSorter.Sink() {
            private long done;
            private long quotesDone;
            private double bid;

            @Override
            public void accept(int key, long timeMicros, double price) {
                if (key == BID) {
                    bid = price;
                    return;
                } else if (key < BID) {
                    QuotedContract contract = quoted.get(BID - 1 - key);
                    quotes.accept(contract.underlying(), new OptionQuote(contract.id(), timeMicros + 1, bid, price));
                    if (++quotesDone % TICKS_PER_REPORT == 0) {
                        ticksDone.accept(done);
                    }
                    return;
                }
                ticks.accept(names[key], timeMicros, price);
                if (++done % TICKS_PER_REPORT == 0) {
                    ticksDone.accept(done);
                }
            }
        });
        ticksDone.accept(count);
    }

    public long quoteCount() {
        return quoteCount;
    }

    /** By symbol, where the files show that one futures contract gives way to another. */
    public Map<String, List<InstrumentAction>> rolls() {
        return rolls.bySymbol();
    }

    /** The key under which to add a contract's quotes. */
    public int addQuoted(String underlying, String id) {
        if (quoted.isEmpty()) {
            sorter.startFile(false);
        }
        quoted.add(new QuotedContract(underlying, id));
        return BID - quoted.size();
    }

    public void addQuote(int key, long timeMicros, double bid, double ask) {
        sorter.add(BID, timeMicros - 1, bid);
        sorter.add(key, timeMicros - 1, ask);
        quoteCount++;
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
    public long barMicros(String symbol) {
        Integer key = keys.get(symbol);
        return key == null ? 0 : barLengths.get(key).micros();
    }
}
