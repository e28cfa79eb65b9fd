package io.kappa.tickfile;

import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.OptionQuote;
import io.kappa.tickfile.sort.TickSorter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The ticks of some files, read and checked in full, and waiting in a temporary file. They come out in time order;
 * those with equal times keep the order of their files and rows. Only a live feed's recording keeps each symbol's own order.
 * Not thread-safe.
 */
public final class SortedTicks implements AutoCloseable {
    private static final int TICKS_PER_REPORT = 1 << 14;

    /** A quote is sorted as two ticks: its bid under this key, and then its ask under a lower one for each option. */
    private static final int BID = -1;

    /** A tick that is sorted under a later time than its own follows one with this key, whose price is that own time. */
    private static final int OWN_TIME = Integer.MIN_VALUE;

    private final TickSorter sorter = new TickSorter();
    private final List<String> symbols = new ArrayList<>();
    private final Map<String, Integer> keys = new HashMap<>();
    private final List<BarLength> barLengths = new ArrayList<>();
    private final List<LongSummaryStatistics> times = new ArrayList<>();
    private final List<Double> firstPrices = new ArrayList<>();
    private final Set<String> fromChains = new HashSet<>();
    private final Map<String, Set<Long>> snapshotMicros = new HashMap<>();
    private final List<QuotedOption> quoted = new ArrayList<>();
    Rolls rolls = new Rolls();
    private long count;

    /** Which contracts an option's quotes are for is known only when all have been read. */
    private static final class QuotedOption {
        final String underlying;
        List<String> ids = List.of();
        double unitsPerPremium = 1;
        long quotes;

        QuotedOption(String underlying) {
            this.underlying = underlying;
        }

        void deliver(long timeMicros, double bid, double ask, BiConsumer<String, OptionQuote> quotes) {
            for (String id : ids) {
                quotes.accept(
                        underlying, new OptionQuote(id, timeMicros, bid / unitsPerPremium, ask / unitsPerPremium));
            }
        }
    }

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
        forEach(ticks, null, ticksDone);
    }

    /** Also delivers the quotes, each before the ticks of its time, unless {@code quotes} is null. */
    public void forEach(TickConsumer ticks, @Nullable BiConsumer<String, OptionQuote> quotes, LongConsumer ticksDone) {
        String[] names = symbols.toArray(String[]::new);
        sorter.forEach(new TickSorter.Sink() {
            private long done;
            private long quotesDone;
            private double bid;
            private double ownMicros = Double.NaN;

            @Override
            public void accept(int key, long timeMicros, double price) {
                if (key == OWN_TIME) {
                    ownMicros = price;
                    return;
                } else if (key == BID) {
                    bid = price;
                    return;
                } else if (key < BID) {
                    if (quotes != null) {
                        optionOf(key).deliver(timeMicros + 1, bid, price, quotes);
                    }
                    if (++quotesDone % TICKS_PER_REPORT == 0) {
                        ticksDone.accept(done);
                    }
                    return;
                }
                ticks.accept(names[key], Double.isNaN(ownMicros) ? timeMicros : (long) ownMicros, price);
                ownMicros = Double.NaN;
                if (++done % TICKS_PER_REPORT == 0) {
                    ticksDone.accept(done);
                }
            }
        });
        ticksDone.accept(count);
    }

    public long quoteCount() {
        return quoted.stream()
                .mapToLong(option -> option.quotes * option.ids.size())
                .sum();
    }

    /** By symbol, where the files show that one futures contract gives way to another. */
    public Map<String, List<InstrumentAction>> rolls() {
        return rolls.bySymbol();
    }

    /** The key under which to add an option's quotes. Such keys are negative, and count down. */
    public int addQuoted(String underlying) {
        if (quoted.isEmpty()) {
            sorter.startFile(false);
        }
        quoted.add(new QuotedOption(underlying));
        return BID - quoted.size();
    }

    public void addQuote(int key, long timeMicros, double bid, double ask) {
        sorter.add(BID, timeMicros - 1, bid);
        sorter.add(key, timeMicros - 1, ask);
        optionOf(key).quotes++;
    }

    /** Sends a key's quotes to these contracts, with their prices divided by this. Until then they go nowhere. */
    public void assignQuotes(int key, List<String> ids, double unitsPerPremium) {
        optionOf(key).ids = ids;
        optionOf(key).unitsPerPremium = unitsPerPremium;
    }

    private QuotedOption optionOf(int key) {
        return quoted.get(BID - 1 - key);
    }

    /** Adds the underlying's price that a chain gives beside its quotes. */
    public void addFromChain(String symbol, long timeMicros, double price) {
        fromChains.add(symbol);
        add(keyOf(symbol), timeMicros, price);
    }

    /** Notes that a whole chain on the symbol stands at this time. */
    public void addSnapshot(String symbol, long timeMicros) {
        snapshotMicros.computeIfAbsent(symbol, unused -> new HashSet<>()).add(timeMicros);
    }

    /** Whether any tick {@link #isSpotOfChain is a chain's spot}. */
    public boolean hasSpotsOfChains() {
        return !fromChains.isEmpty() || !snapshotMicros.isEmpty();
    }

    /** Whether a tick of this time came with a chain, or stands at the very time of a snapshot. */
    public boolean isSpotOfChain(String symbol, long timeMicros) {
        return fromChains.contains(symbol)
                || snapshotMicros.getOrDefault(symbol, Set.of()).contains(timeMicros);
    }

    public boolean isInTickFiles(String symbol) {
        return keys.containsKey(symbol) && !fromChains.contains(symbol);
    }

    /** The price of the symbol's earliest tick. NaN if it has none. */
    public double firstPrice(String symbol) {
        Integer key = keys.get(symbol);
        return key == null ? Double.NaN : firstPrices.get(key);
    }

    /** The time of the symbol's earliest tick. */
    public OptionalLong firstMicros(String symbol) {
        Integer key = keys.get(symbol);
        return key == null || times.get(key).getCount() == 0
                ? OptionalLong.empty()
                : OptionalLong.of(times.get(key).getMin());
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
            times.add(new LongSummaryStatistics());
            firstPrices.add(Double.NaN);
            return symbols.size() - 1;
        });
    }

    void add(int key, long timeMicros, double price) {
        add(key, timeMicros, price, timeMicros);
    }

    /** The tick comes out where one of {@code dueMicros} would, but with its own time. A double holds that exactly. */
    void add(int key, long timeMicros, double price, long dueMicros) {
        if (dueMicros != timeMicros) {
            sorter.add(OWN_TIME, dueMicros, (double) timeMicros);
        }
        sorter.add(key, dueMicros, price);
        barLengths.get(key).add(timeMicros);
        if (timeMicros < times.get(key).getMin()) {
            firstPrices.set(key, price);
        }
        times.get(key).accept(timeMicros);
        count++;
    }

    /** The length of the symbol's bars, or 0 if its rows are none. */
    public long barMicros(String symbol) {
        Integer key = keys.get(symbol);
        return key == null ? 0 : barLengths.get(key).micros();
    }
}
