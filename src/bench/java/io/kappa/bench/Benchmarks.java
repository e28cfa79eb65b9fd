package io.kappa.bench;

import io.kappa.cli.CalibrateBenchmark;
import io.kappa.streams.codec.WireBenchmark;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Runs the named benchmarks, each in a JVM of its own with a 1 GB heap. */
public final class Benchmarks {
    private static final Map<String, Class<?>> BY_NAME = new LinkedHashMap<>();

    static {
        BY_NAME.put("pricing", PricingBenchmark.class);
        BY_NAME.put("american", AmericanBenchmark.class);
        BY_NAME.put("chains", ChainBenchmark.class);
        BY_NAME.put("surface", SurfaceBenchmark.class);
        BY_NAME.put("hedge", HedgeBenchmark.class);
        BY_NAME.put("files", CalibrateBenchmark.class);
        BY_NAME.put("release", ReleaseBenchmark.class);
        BY_NAME.put("desk", DeskBenchmark.class);
        BY_NAME.put("engine", EngineBenchmark.class);
        BY_NAME.put("wire", WireBenchmark.class);
        BY_NAME.put("feed", FeedBenchmark.class);
        BY_NAME.put("throughput", ThroughputBenchmark.class);
        BY_NAME.put("latency", LatencyBenchmark.class);
        BY_NAME.put("memory", MemoryBenchmark.class);
    }

    private Benchmarks() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        List<String> names = args[0].equals("all") ? List.copyOf(BY_NAME.keySet()) : List.of(args[0].split(","));
        if (!BY_NAME.keySet().containsAll(names)) {
            throw new IllegalArgumentException("-Dbench takes all, or some of " + BY_NAME.keySet());
        }
        Figures.line(
                "Java %s, %d cores", Runtime.version(), Runtime.getRuntime().availableProcessors());
        for (String name : names) {
            Figures.line("%n== %s: medians, with the least and the most", name);
            if (java(BY_NAME.get(name)).inheritIO().start().waitFor() != 0) {
                throw new IllegalStateException("the benchmark " + name + " failed");
            }
        }
    }

    static ProcessBuilder java(Class<?> main, String... args) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xms1g",
                "-Xmx1g",
                // As kappa sets it. In any other locale, Kafka Streams spends longer formatting messages.
                "-Duser.language=en",
                "-Duser.country=US",
                "-Dorg.slf4j.simpleLogger.defaultLogLevel=off",
                "-Dkappa.baseline=" + System.getProperty("kappa.baseline", ""),
                "-Dkappa.data=" + System.getProperty("kappa.data", "../shared/data"),
                "-cp",
                System.getProperty("java.class.path"),
                main.getName()));
        command.addAll(List.of(args));
        return new ProcessBuilder(command);
    }
}
