package io.kappa.bench;

import io.kappa.cli.CalibrateBenchmark;
import io.kappa.testing.MarketData;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Whole processes, from the launcher to the exit, against those of an earlier release. {@code -Dkappa.baseline} names that
 * release's launcher. The two take turns, and must print the same results.
 */
public final class ReleaseBenchmark {
    private static final String THIS_LAUNCHER = "./kappa";
    private static final int RUNS = 3;

    private final String baseline;

    private ReleaseBenchmark(String baseline) {
        this.baseline = baseline;
    }

    public static void main(String[] args) throws IOException, InterruptedException {
        String baseline = System.getProperty("kappa.baseline", "");
        if (baseline.isEmpty()) {
            Figures.line("Skipped, as -Dkappa.baseline does not name the launcher of release 1.1.0.");
            return;
        }
        // A checkout's launcher may have to build first.
        output(THIS_LAUNCHER, List.of("--version"));
        Figures.line(
                "The baseline is %s.", output(baseline, List.of("--version")).strip());
        ReleaseBenchmark benchmark = new ReleaseBenchmark(baseline);

        Path ticks = CalibrateBenchmark.writeTicks();
        try {
            benchmark.compare("calibrate on ten million rows", List.of("calibrate", ticks.toString()));
        } finally {
            Files.delete(ticks);
        }
        if (!MarketData.isPresent()) {
            Figures.line("GOOG's replay is skipped, as the folder of real data is absent.");
            return;
        }
        List<String> replay = new ArrayList<>(List.of(
                "replay",
                MarketData.file("lean/goog").toString(),
                "--quotes",
                MarketData.file("options/goog").toString()));
        benchmark.compare("GOOG's replay through Kafka", replay);
        replay.add("--direct");
        benchmark.compare("GOOG's direct replay", replay);
        Path report = Files.createTempFile("kappa-bench-", ".html");
        try {
            replay.addAll(List.of("--report", report.toString()));
            benchmark.compare("that with a report, which needs the whole book", replay);
        } finally {
            Files.delete(report);
        }
    }

    private void compare(String work, List<String> arguments) throws IOException, InterruptedException {
        String now = work + ", s";
        String before = "the same in the baseline, s";
        Figures figures = new Figures();
        for (int run = 0; run < RUNS; run++) {
            long startNanos = System.nanoTime();
            String expected = output(baseline, arguments);
            long middleNanos = System.nanoTime();
            String actual = output(THIS_LAUNCHER, arguments);
            figures.add(now, (System.nanoTime() - middleNanos) / 1e9);
            figures.add(before, (middleNanos - startNanos) / 1e9);
            if (!actual.equals(expected)) {
                throw new IllegalStateException(
                        work + " printed\n" + actual + "where the baseline printed\n" + expected);
            }
        }
        figures.print();
        figures.printRatio(now, before);
    }

    private static String output(String launcher, List<String> arguments) throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(launcher));
        command.addAll(arguments);
        Path notes = Files.createTempFile("kappa-bench-", ".txt");
        try {
            Process process =
                    new ProcessBuilder(command).redirectError(notes.toFile()).start();
            String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
            if (process.waitFor() != 0) {
                throw new IllegalStateException(command + " failed: " + Files.readString(notes));
            }
            return output;
        } finally {
            Files.delete(notes);
        }
    }
}
