package io.kappa.cli;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.kappa.bench.Figures;
import io.kappa.bench.SimulatedMarket;
import io.kappa.tickfile.TickCsv;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/** The whole {@code calibrate} command on ten million rows, beside FastCSV only splitting them. */
public final class CalibrateBenchmark {
    private static final int INSTRUMENTS = 10;
    private static final int ROWS = 10_000_000;
    private static final String KAPPA = "calibrate, rows a second";
    private static final String FASTCSV = "FastCSV, rows a second";

    private CalibrateBenchmark() {}

    public static void main(String[] args) throws IOException {
        Path file = writeTicks();
        try {
            measure(file, new Figures(), 1);
            Figures figures = new Figures();
            measure(file, figures, 5);
            figures.print();
            figures.printRatio(KAPPA, FASTCSV);
        } finally {
            Files.delete(file);
        }
    }

    /** Writes the rows to a temporary file, which the caller deletes. */
    public static Path writeTicks() throws IOException {
        Path file = Files.createTempFile("kappa-bench-", ".csv");
        try (Writer out = Files.newBufferedWriter(file)) {
            TickCsv csv = new TickCsv(out);
            new SimulatedMarket(INSTRUMENTS, Duration.ofMillis(100)).play(ROWS / INSTRUMENTS, csv);
            csv.flush();
        }
        return file;
    }

    private static void measure(Path file, Figures figures, int runs) throws IOException {
        for (int run = 0; run < runs; run++) {
            long startNanos = System.nanoTime();
            split(file);
            long middleNanos = System.nanoTime();
            calibrate(file);
            figures.add(FASTCSV, ROWS * 1e9 / (middleNanos - startNanos));
            figures.add(KAPPA, ROWS * 1e9 / (System.nanoTime() - middleNanos));
        }
    }

    private static void split(Path file) throws IOException {
        long fields = 0;
        try (CsvReader<CsvRecord> reader = CsvReader.builder().ofCsvRecord(file)) {
            for (CsvRecord record : reader) {
                fields += record.getFieldCount();
            }
        }
        if (fields != 3L * (ROWS + 1)) {
            throw new IllegalStateException("FastCSV found " + fields + " fields");
        }
    }

    private static void calibrate(Path file) {
        StringWriter out = new StringWriter();
        int exitCode = Kappa.run(new PrintWriter(out), new PrintWriter(out), "calibrate", file.toString());
        if (exitCode != 0 || !out.toString().contains(" CORRELATED")) {
            throw new IllegalStateException(out.toString());
        }
    }
}
