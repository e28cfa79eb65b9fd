package io.kappa.connect;

import io.kappa.text.Numbers;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Map;
import java.util.concurrent.atomic.LongAdder;

/** What has become of a source's messages so far. */
public final class FeedCounts {
    // What Kafka has taken.
    final LongAdder ticks = new LongAdder();
    final LongAdder quotes = new LongAdder();
    final LongAdder fills = new LongAdder();
    final LongAdder contracts = new LongAdder();

    final LongAdder rejects = new LongAdder();
    final LongAdder repeats = new LongAdder();
    final LongAdder gaps = new LongAdder();
    final LongAdder missing = new LongAdder();
    final LongAdder reconnects = new LongAdder();
    final LongAdder droppedTicks = new LongAdder();
    final LongAdder droppedQuotes = new LongAdder();

    /** Ticks, quotes and fills. */
    public long sent() {
        return ticks.sum() + quotes.sum() + fills.sum();
    }

    void bindTo(MeterRegistry meters) {
        Map.of("tick", ticks, "quote", quotes, "fill", fills, "contract", contracts)
                .forEach((kind, count) -> bind(meters, "sent", "What Kafka has taken", count, "kind", kind));
        Map.of("tick", droppedTicks, "quote", droppedQuotes)
                .forEach(
                        (kind, count) -> bind(meters, "dropped", "What the full buffer has lost", count, "kind", kind));
        bind(meters, "rejects", "Messages that could not be used", rejects);
        bind(meters, "repeats", "Trades that the source repeated", repeats);
        bind(meters, "gaps", "Breaks in the source's numbering", gaps);
        bind(meters, "missing", "Messages that those breaks left out", missing);
        bind(meters, "reconnects", "Connections that were lost", reconnects);
    }

    private static void bind(MeterRegistry meters, String name, String description, LongAdder count, String... tags) {
        FunctionCounter.builder("kappa.feed." + name, count, LongAdder::sum)
                .description(description)
                .tags(tags)
                .register(meters);
    }

    /** Such as "1,204 ticks, 3 fills; 2 rejects". What is 0 is left out, but for the ticks. */
    @Override
    public String toString() {
        String troubles = words(rejects, "reject")
                + words(repeats, "repeat")
                + words(gaps, "gap")
                + (gaps.sum() == 0 ? "" : " of " + Numbers.count(missing.sum(), "message"))
                + words(reconnects, "lost connection")
                + words(droppedTicks, "dropped tick")
                + words(droppedQuotes, "dropped quote");
        return Numbers.count(ticks.sum(), "tick")
                + words(quotes, "quote")
                + words(fills, "fill")
                + words(contracts, "contract")
                + troubles.replaceFirst(",", ";");
    }

    private static String words(LongAdder count, String noun) {
        return count.sum() == 0 ? "" : ", " + Numbers.count(count.sum(), noun);
    }
}
