package io.kappa.pipeline.feed;

import io.kappa.pipeline.OptionQuote;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Gathers interleaved quotes into batches of one underlying each, and keeps every underlying's order. */
final class QuoteBatcher {
    /** With the longest ids that are allowed, a batch still takes only a quarter of Kafka's largest record. */
    static final int LARGEST_BATCH = 500;

    /** Bounds the memory when there are many symbols. */
    private static final int MAX_WAITING_QUOTES = 100_000;

    private final Feed feed;
    private final Map<String, List<OptionQuote>> bySymbol = new LinkedHashMap<>();
    private int waitingQuotes;

    QuoteBatcher(Feed feed) {
        this.feed = feed;
    }

    void add(String symbol, OptionQuote quote) {
        List<OptionQuote> batch = bySymbol.computeIfAbsent(symbol, unused -> new ArrayList<>());
        batch.add(quote);
        waitingQuotes++;
        if (batch.size() == LARGEST_BATCH) {
            flush(symbol);
        } else if (waitingQuotes >= MAX_WAITING_QUOTES) {
            flush();
        }
    }

    /** Sends the symbol's quotes that still wait. */
    void flush(String symbol) {
        List<OptionQuote> batch = waitingQuotes == 0 ? null : bySymbol.remove(symbol);
        if (batch != null) {
            send(symbol, batch);
        }
    }

    /** Sends every quote that still waits. */
    void flush() {
        bySymbol.forEach(this::send);
        bySymbol.clear();
    }

    /** A lone quote goes as itself, which is smaller, and which release 1.1.0 can read. */
    private void send(String symbol, List<OptionQuote> batch) {
        waitingQuotes -= batch.size();
        feed.send(symbol, batch.size() == 1 ? batch.get(0) : new OptionQuote.Batch(batch));
    }
}
