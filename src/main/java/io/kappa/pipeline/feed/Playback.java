package io.kappa.pipeline.feed;

import io.kappa.calendar.Micros;
import io.kappa.calendar.TradingPeriod;
import io.kappa.pipeline.Clock;
import io.kappa.pipeline.ContractChange;
import io.kappa.pipeline.Incoming;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.InstrumentSettings;
import io.kappa.pipeline.OptionQuote;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToIntFunction;

/**
 * Sends recorded contracts and ticks to a feed, in the order that gives the same results on every run. Send the
 * {@link #contracts} and {@link #actions}, then each {@link #tick}. Finish with {@link #end}, or with {@link #pause} if
 * more ticks may follow later.
 */
public final class Playback {
    private static final int LARGEST_BATCH = 500;
    private static final int PRICES_PER_BATCH = 20_000;

    private final Feed feed;
    // For any one symbol, at most one of these two has input waiting.
    private final TickBatcher batcher;
    private final QuoteBatcher quotes;

    public Playback(Feed feed, ToIntFunction<String> batchSize) {
        this.feed = feed;
        this.batcher = new TickBatcher(batchSize, feed::send);
        this.quotes = new QuoteBatcher(feed);
    }

    /** A batch's results commit together, so the more contracts a symbol has, the smaller its batches. */
    public static int batchSizeFor(int contracts) {
        return Math.max(1, Math.min(LARGEST_BATCH, PRICES_PER_BATCH / Math.max(contracts, 1)));
    }

    /**
     * Sends the changes so that they fall between the ticks so far and any later ones. They go in order of their
     * effective times, because a change replaces any that was sent before it for a later time.
     */
    public void contracts(List<? extends ContractChange> changes) {
        if (changes.isEmpty()) {
            return;
        }
        flush();
        feed.barrier();
        changes.stream()
                .sorted(Comparator.comparing(
                        ContractChange::effectiveFrom, Comparator.nullsFirst(Comparator.<Instant>naturalOrder())))
                .forEach(change -> feed.send(change.underlying(), change));
        feed.barrier();
    }

    public void tick(String symbol, long timeMicros, double price) {
        quotes.flush(symbol);
        batcher.add(symbol, timeMicros, price);
    }

    /** For a price that is known to be right. */
    public void confirmedTick(String symbol, long timeMicros, double price) {
        quotes.flush(symbol);
        batcher.addConfirmed(symbol, timeMicros, price);
    }

    /** Declares the actions, by symbol. Each waits for its time. */
    public void actions(Map<String, List<InstrumentAction>> actions) {
        actions.forEach((symbol, its) -> its.forEach(action -> inOrder(symbol, action)));
    }

    /** Sends an input after the symbol's ticks and quotes so far. A quote may wait for its batch to fill. */
    public void inOrder(String symbol, Incoming input) {
        batcher.flush(symbol);
        if (input instanceof OptionQuote quote && feed.wantsQuoteBatches()) {
            quotes.add(symbol, quote);
        } else {
            quotes.flush(symbol);
            feed.send(symbol, input);
        }
    }

    /** Sends the ticks and quotes that wait for their batches to fill. */
    public void flush() {
        batcher.flush();
        flushQuotes();
    }

    /** Sends the quotes that wait, and leaves the ticks to fill their batches. */
    public void flushQuotes() {
        quotes.flush();
    }

    /** Sends what waits, and a clock record at each symbol's last tick. More ticks may follow. */
    public void pause() {
        flush();
        batcher.forEachLastTime((symbol, lastMicros) -> feed.send(symbol, new Clock(lastMicros)));
    }

    /**
     * As {@link #pause}, but a symbol whose last tick lies in the minute before a close has its time moved on to that
     * close. That is not done while the wall clock, {@code nowMicros}, lies between the tick and the close.
     */
    public void pauseOrClose(Function<String, InstrumentSettings> settings, long nowMicros) {
        flush();
        batcher.forEachLastTime((symbol, lastMicros) -> {
            long clockMicros = settings.apply(symbol).calendar().sessionAtOrAfter(lastMicros).periods().stream()
                    .mapToLong(TradingPeriod::closeMicros)
                    .filter(close -> close >= lastMicros
                            && close - lastMicros < Micros.PER_MINUTE
                            && (close <= nowMicros || lastMicros > nowMicros))
                    .findFirst()
                    .orElse(lastMicros);
            feed.send(symbol, new Clock(clockMicros));
        });
    }

    /** Sends what waits, and moves each symbol's time on far enough for its last results to appear. */
    public void end(Function<String, InstrumentSettings> settings) {
        flush();
        batcher.forEachLastTime(
                (symbol, lastMicros) -> feed.send(symbol, Clock.closing(lastMicros, settings.apply(symbol))));
    }
}
