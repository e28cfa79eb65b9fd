package io.kappa.bench;

import com.google.errorprone.annotations.FormatMethod;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleSupplier;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/** Repeated measurements by name, printed as medians with their spread, and as ratios of medians. */
public final class Figures {
    private final Map<String, DescriptiveStatistics> byName = new LinkedHashMap<>();

    @FormatMethod
    public static void line(String format, Object... values) {
        System.out.println(String.format(Locale.ROOT, format, values));
    }

    public void add(String name, double value) {
        byName.computeIfAbsent(name, unused -> new DescriptiveStatistics()).addValue(value);
    }

    public double median(String name) {
        return byName.get(name).getPercentile(50);
    }

    public void print() {
        byName.forEach((name, runs) -> line(
                "%-62s %12s  (%s to %s, %d runs)",
                name, shown(median(name)), shown(runs.getMin()), shown(runs.getMax()), runs.getN()));
    }

    public void printRatio(String name, String baseline) {
        line("RATIO %.2f: %s / %s", median(name) / median(baseline), name, baseline);
    }

    private static String shown(double value) {
        return String.format(Locale.ROOT, value >= 100 ? "%,.0f" : "%.3g", value);
    }

    /** Adds the milliseconds that the work takes, five times after a warm-up of two seconds. Returns the name. */
    public String time(String name, DoubleSupplier work) {
        double sum = 0;
        for (long startNanos = System.nanoTime(); System.nanoTime() - startNanos < 2e9; ) {
            sum += work.getAsDouble();
        }
        for (int run = 0; run < 5; run++) {
            long startNanos = System.nanoTime();
            int rounds = 0;
            for (; System.nanoTime() - startNanos < 5e8; rounds++) {
                sum += work.getAsDouble();
            }
            add(name, (System.nanoTime() - startNanos) / 1e6 / rounds);
        }
        if (!Double.isFinite(sum)) {
            throw new IllegalStateException(name + " gave no number");
        }
        return name;
    }
}
