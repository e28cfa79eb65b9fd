package io.kappa.bench;

import io.kappa.pipeline.feed.TickBatcher;
import io.kappa.streams.Cluster;
import io.kappa.streams.KafkaFeed;
import java.io.IOException;
import java.time.Duration;
import java.time.LocalDate;
import java.util.Map;
import org.apache.kafka.streams.Topology;

/**
 * 500 instruments at 10 ticks a second each. Every round sends the next twenty minutes of the market, and then each
 * application in turn works through them alone. The first round warms up, and is not counted.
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

    private final SimulatedMarket market = new SimulatedMarket(INSTRUMENTS, Duration.ofMillis(100));
    private final Cluster single;
    private final Cluster batched;

    private ThroughputBenchmark(BrokerProcess broker) {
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

        figures.add(TEXTBOOK, baseline("textbook", Baselines.textbook(single)));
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
