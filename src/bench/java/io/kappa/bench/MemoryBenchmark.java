package io.kappa.bench;

import io.kappa.pipeline.feed.TickBatcher;
import io.kappa.streams.Cluster;
import io.kappa.streams.KafkaFeed;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import org.apache.kafka.streams.Topology;

/**
 * The heap that 10,000 instruments keep over ten windows, and the time to restore them. A pane has the same size
 * however dense its ticks are, so five-minute bars and one fit a day fill the windows quickly.
 */
public final class MemoryBenchmark {
    private static final int INSTRUMENTS = 10_000;
    private static final int BARS_PER_WINDOW = 5 * 79;
    private static final int WINDOWS = 10;

    private MemoryBenchmark() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        try (BrokerProcess broker = new BrokerProcess()) {
            Cluster cluster = broker.cluster("memory");
            Topology topology = App.kappa(cluster, "interval=1d");
            SimulatedMarket market = new SimulatedMarket(INSTRUMENTS, Duration.ofMinutes(5));
            try (App kappa = new App(cluster, topology, 1);
                    KafkaFeed feed = new KafkaFeed(cluster)) {
                for (int window = 1; window <= WINDOWS; window++) {
                    TickBatcher batcher = new TickBatcher(symbol -> 79, feed::send);
                    market.play(BARS_PER_WINDOW, batcher::add);
                    batcher.flush();
                    feed.flush();
                    kappa.drain(cluster);
                    Figures.line("heap in use after window %d: %d MB", window, liveHeapBytes() >> 20);
                }
            }
            Figures figures = new Figures();
            for (int run = 0; run < 3; run++) {
                long startNanos = System.nanoTime();
                App restored = new App(cluster, App.kappa(cluster, "interval=1d"), 1);
                figures.add("from start to running, with all restored, s", (System.nanoTime() - startNanos) / 1e9);
                restored.close();
            }
            figures.print();
        }
    }

    static long liveHeapBytes() {
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
}
