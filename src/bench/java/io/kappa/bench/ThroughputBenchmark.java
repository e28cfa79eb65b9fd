package io.kappa.bench;

import io.kappa.pipeline.feed.Playback;
import io.kappa.pipeline.feed.TickBatcher;
import io.kappa.streams.Cluster;
import io.kappa.streams.KafkaFeed;
import java.io.IOException;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.apache.kafka.streams.Topology;

/**
 * 500 instruments at 10 ticks a second each. Every round sends the next twenty minutes of the market, and then each
 * application in turn works through them alone. The first round warms up, and is not counted.
 *
 * <p>Quotes come from a {@link QuotedMarket}, and are measured twice. With a round of prices each minute, the time goes
 * to the quotes themselves, as it goes to the ticks where there are no contracts. With the default settings, there is a
 * price or a book record for nearly every quote, and the time goes to those.
 */
public final class ThroughputBenchmark {
    private static final int INSTRUMENTS = 500;
    private static final int TICKS_EACH = 12_000;
    private static final int TICKS = INSTRUMENTS * TICKS_EACH;
    private static final int BATCH = 500;
    private static final int ROUNDS = 3;

    private static final String DECODE = "decode only, ticks a second";

    private static final String TEXTBOOK = "textbook, ticks a second";
    private static final String SINGLE = "kappa, single ticks a second";
    private static final String BATCHED = "kappa, batched ticks a second";

    private static final String QUOTES = "kappa, batched quotes a second, priced each minute";
    private static final String PRICED_QUOTES = "kappa, batched quotes a second, priced as by default";

    private final SimulatedMarket market = new SimulatedMarket(INSTRUMENTS, Duration.ofMillis(100));
    private final Cluster single;
    private final Cluster batched;

    private final List<QuoteLoad> quoteLoads;

    private record QuoteLoad(String name, Cluster cluster, QuotedMarket market, int ticksEach, List<String> settings) {}

    private ThroughputBenchmark(BrokerProcess broker) {
        quoteLoads = List.of(
                new QuoteLoad(
                        QUOTES,
                        broker.cluster("quotes"),
                        new QuotedMarket(),
                        6_000,
                        List.of("starting-sigma=25%", "conflation=1m", "book-interval=1m")),
                new QuoteLoad(
                        PRICED_QUOTES,
                        broker.cluster("priced"),
                        new QuotedMarket(),
                        600,
                        List.of("starting-sigma=25%")));
        single = broker.cluster("single");
        batched = broker.cluster("batched");
    }

    public static void main(String[] args) throws IOException, InterruptedException {
        try (BrokerProcess broker = new BrokerProcess()) {
            ThroughputBenchmark benchmark = new ThroughputBenchmark(broker);
            benchmark.fillWindows();
            Figures figures = new Figures();
            for (int round = 0; round <= ROUNDS; round++) {
                benchmark.send(benchmark.market, TICKS_EACH, 1);
                benchmark.measure(round == 0 ? new Figures() : figures);
            }
            figures.print();
            figures.printRatio(SINGLE, DECODE);

            figures.printRatio(SINGLE, TEXTBOOK);
            figures.printRatio(BATCHED, DECODE);
            figures.printRatio(QUOTES, DECODE);
            figures.printRatio(PRICED_QUOTES, DECODE);
        }
    }

    /** Gives kappa the week before, so that each minute brings a real fit of a full window. */
    private void fillWindows() throws IOException, InterruptedException {
        LocalDate monday = SimulatedMarket.FIRST_DAY.minusDays(7);
        send(new SimulatedMarket(INSTRUMENTS, Duration.ofSeconds(5), monday), 5 * 4_681, BATCH);
        rate(single, App.kappa(single, "interval=1h"), 1, single);

        rate(batched, App.kappa(batched, "interval=1h"), 1, batched);
    }

    private void send(SimulatedMarket source, int ticksEach, int ticksInSingle) {
        try (KafkaFeed toSingle = new KafkaFeed(single);
                KafkaFeed toBatched = new KafkaFeed(batched)) {
            TickBatcher singles = new TickBatcher(symbol -> ticksInSingle, toSingle::send);
            TickBatcher batches = new TickBatcher(symbol -> BATCH, toBatched::send);
            source.play(ticksEach, (symbol, timeMicros, price) -> {
                singles.add(symbol, timeMicros, price);
                batches.add(symbol, timeMicros, price);
            });
            singles.flush();
            batches.flush();
            toSingle.flush();
            toBatched.flush();
        }
    }

    private void measure(Figures figures) throws IOException, InterruptedException {
        figures.add(DECODE, baseline("decode", Baselines.decodeOnly(single)));

        try (App kappa = new App(single, App.kappa(single), 1)) {
            figures.add(SINGLE, kappa.drain(single));
            addBytes(figures, "single", kappa);
        }
        try (App kappa = new App(batched, App.kappa(batched), 1)) {
            figures.add(BATCHED, BATCH * kappa.drain(batched));
            addBytes(figures, "batched", kappa);
        }

        for (QuoteLoad load : quoteLoads) {
            figures.add(load.name(), quotesPerSecond(load));
        }
        figures.add(TEXTBOOK, baseline("textbook", Baselines.textbook(single)));
    }

    private static double quotesPerSecond(QuoteLoad load) throws IOException, InterruptedException {
        Cluster cluster = load.cluster();
        try (KafkaFeed feed = new KafkaFeed(cluster)) {
            load.market().play(load.ticksEach(), new Playback(feed, symbol -> BATCH));
            feed.flush();
        }
        double recordsPerSecond =
                rate(cluster, App.kappa(cluster, load.settings().toArray(String[]::new)), 1, cluster);
        // Half of the records are ticks, and each of the others holds a tick's quotes.
        return recordsPerSecond / 2 * QuotedMarket.QUOTES_PER_TICK;
    }

    private double baseline(String name, Topology topology) throws IOException, InterruptedException {
        return rate(App.renamed(single, name, Map.of()), topology, 1, single);
    }

    private static void addBytes(Figures figures, String kind, App kappa) {
        figures.add(
                "bytes allocated for each " + kind + " tick, with Streams' own",
                (double) kappa.bytesAllocated() / TICKS);
        figures.add("changelog bytes for each " + kind + " tick", kappa.bytesToChangelogs() / TICKS);
    }

    private static double rate(Cluster identity, Topology topology, int threads, Cluster input)
            throws IOException, InterruptedException {
        try (App app = new App(identity, topology, threads)) {
            return app.drain(input);
        }
    }
}
