package io.kappa.bench;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.OptionPrice;
import io.kappa.pipeline.Ticks;
import io.kappa.streams.Cluster;
import io.kappa.streams.KafkaFeed;
import io.kappa.streams.Topic;
import io.kappa.streams.TopicAdmin;
import io.kappa.streams.TopicReader;
import io.kappa.streams.codec.RecordCodec;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.ToLongFunction;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.apache.kafka.streams.Topology;

/**
 * From a tick's intended send time until a reader has its committed price, at 5,000 ticks a second with 10 contracts
 * on each instrument. Event time runs with the wall clock, so a tick's time tells when it was due to be sent.
 */
public final class LatencyBenchmark {
    private static final int INSTRUMENTS = 500;
    private static final int CONTRACTS = 10;
    private static final long TICK_GAP_MICROS = 200;
    private static final int TICKS = 75_000;
    private static final int SETTLING_TICKS = 25_000;
    private static final int ROUNDS = 3;

    /** Decoding every price would take the cores from what is measured. Eleven falls on each contract in turn. */
    private static final int SAMPLE_EVERY = 11;

    private static final long OPEN_MICROS = SimulatedMarket.CALENDAR
            .sessionOn(SimulatedMarket.FIRST_DAY)
            .orElseThrow()
            .openMicros();

    private static final Map<String, String> LOW_LATENCY =
            Map.of("processing.guarantee", "at_least_once", "linger.ms", "1", "commit.interval.ms", "1000");

    private final Cluster cluster;
    private long startNanos;
    private long recordsRead;

    private LatencyBenchmark(Cluster cluster) {
        this.cluster = cluster;
    }

    public static void main(String[] args) throws IOException, InterruptedException {
        try (BrokerProcess broker = new BrokerProcess()) {
            Figures figures = new Figures();
            for (int round = 0; round <= ROUNDS; round++) {
                Figures kept = round == 0 ? new Figures() : figures;
                new LatencyBenchmark(broker.cluster("pass" + round)).passThrough(kept);
                new LatencyBenchmark(broker.cluster("kappa" + round)).kappa("kappa", Map.of(), kept);
                new LatencyBenchmark(broker.cluster("low" + round)).kappa("kappa, low latency", LOW_LATENCY, kept);
            }
            figures.print();
            figures.printRatio(tail("kappa"), tail("pass-through"));
            figures.printRatio(tail("kappa, low latency"), tail("kappa"));
        }
    }

    private static String tail(String name) {
        return name + ", 99th percentile, ms";
    }

    private void passThrough(Figures figures) throws IOException, InterruptedException {
        RecordCodec codec = cluster.codec();
        try (App baseline = new App(cluster, Baselines.passThrough(cluster, CONTRACTS), 1)) {
            measure("pass-through", value -> ((Ticks) codec.decodeTicks(value).input()).timeMicros(0), figures);
            baseline.drain(cluster);
        }
    }

    private void kappa(String name, Map<String, String> kafkaSettings, Figures figures)
            throws IOException, InterruptedException {
        try (KafkaFeed feed = new KafkaFeed(cluster)) {
            for (int i = 0; i < INSTRUMENTS; i++) {
                String symbol = SimulatedMarket.symbol(i);
                SimulatedMarket.chain(symbol, CONTRACTS).forEach(contract -> feed.send(symbol, contract));
            }
            feed.flush();
        }
        RecordCodec codec = cluster.codec();
        Topology topology = App.kappa(cluster, "conflation=0", "starting-sigma=25%");
        try (App kappa = new App(App.renamed(cluster, cluster.prefix(), kafkaSettings), topology, 1)) {
            measure(
                    name,
                    value -> Micros.of(((OptionPrice) codec.decodeOutput(Topic.PRICES, value)).spotTime()),
                    figures);
            figures.add(name + ", changelog bytes for each tick", kappa.bytesToChangelogs() / TICKS);
        }
    }

    private void measure(String name, ToLongFunction<byte[]> tickTimeMicros, Figures figures) {
        DescriptiveStatistics delaysMillis = new DescriptiveStatistics();
        try (TopicAdmin topics = new TopicAdmin(cluster);
                TopicReader reader = new TopicReader(cluster, topics, List.of(Topic.PRICES));
                KafkaFeed feed = new KafkaFeed(cluster)) {
            startNanos = System.nanoTime();
            CompletableFuture<Void> sending = CompletableFuture.runAsync(() -> send(feed));
            while (recordsRead < (long) TICKS * CONTRACTS) {
                if (System.nanoTime() - startNanos > Duration.ofMinutes(2).toNanos()) {
                    throw new IllegalStateException("only " + recordsRead + " prices came");
                }
                reader.poll((topic, place, value) -> {
                    if (recordsRead++ % SAMPLE_EVERY == 0) {
                        long dueMicros = tickTimeMicros.applyAsLong(value) - OPEN_MICROS;
                        if (dueMicros >= SETTLING_TICKS * TICK_GAP_MICROS) {
                            delaysMillis.addValue((System.nanoTime() - startNanos) / 1e6 - dueMicros / 1e3);
                        }
                    }
                });
            }
            sending.join();
        }
        figures.add(name + ", median, ms", delaysMillis.getPercentile(50));
        figures.add(tail(name), delaysMillis.getPercentile(99));
    }

    private void send(KafkaFeed feed) {
        long[] sent = {0};
        new SimulatedMarket(INSTRUMENTS, Duration.ofMillis(100)).play(TICKS / INSTRUMENTS, (symbol, unused, price) -> {
            long dueMicros = sent[0]++ * TICK_GAP_MICROS;
            while (System.nanoTime() - startNanos < dueMicros * 1_000) {
                LockSupport.parkNanos(1_000_000);
            }
            feed.send(symbol, Ticks.of(OPEN_MICROS + dueMicros, price));
        });
        feed.flush();
    }
}
