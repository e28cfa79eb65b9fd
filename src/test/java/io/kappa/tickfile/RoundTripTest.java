package io.kappa.tickfile;

import static org.assertj.core.api.Assertions.assertThat;

import io.kappa.calendar.Micros;
import io.kappa.pipeline.feed.Tick;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RoundTripTest {
    private static final int DIALECTS = 300;

    @TempDir
    Path folder;

    @Test
    void ticksWrittenInRandomDialectsReadBack() throws IOException {
        for (int seed = 0; seed < DIALECTS; seed++) {
            Random random = new Random(new Random(seed).nextLong());
            List<Tick> ticks = randomTicks(random);
            Path file = Files.write(folder.resolve("seed" + seed + ".txt"), new RandomDialect(random).write(ticks));

            Reading reading = Reading.of(file);

            assertThat(reading.badRows).as("%s", reading.notes).isEmpty();
            assertThat(reading.ticks).as("%s", reading.notes).isEqualTo(ticks);
        }
    }

    @Test
    void whatKappaWritesReadsBackExactly() throws IOException {
        List<String> symbols = List.of(
                "=cmd|' /C calc'!A0",
                "'=1",
                "'quoted'",
                "+1",
                "-",
                "@ES#",
                "A,B",
                "A;B;C",
                "say \"hi\"",
                "#X",
                "007",
                "1.5",
                "平安 😀",
                "a=\"b\"",
                "2024-01-02");
        double[] prices = {1e-300, 1.2e-7, 0.1 + 0.2, 1.234, 1234, 20240102, 1704205800, 1e22, Double.MAX_VALUE};
        for (String symbol : symbols) {
            List<Tick> ticks = new ArrayList<>();
            for (int i = 0; i < prices.length; i++) {
                ticks.add(new Tick(symbol, Micros.EARLIEST + i * 1_000_000_000_000_001L, prices[i]));
            }
            Path file = folder.resolve("ticks.csv");
            try (Writer out = Files.newBufferedWriter(file)) {
                TickCsv csv = new TickCsv(out);
                ticks.forEach(tick -> csv.accept(tick.symbol(), tick.timeMicros(), tick.price()));
                csv.flush();
            }

            assertThat(Files.readString(file)).doesNotContainPattern("Z,\"?[=+@-]");
            assertThat(Reading.of(file).ticks).isEqualTo(ticks);
        }
    }

    /** They start on a day past the 12th, so that the order of day and month can be told. */
    private static List<Tick> randomTicks(Random random) {
        String[] symbols = {"SPX", "BRK.B", "Nestlé"};
        long[] cents = {475_025, 35_630, 987};
        long timeMicros = Micros.of(Instant.parse("2023-06-14T12:00:00Z")) + random.nextInt(86_400_000) * 1000L;
        List<Tick> ticks = new ArrayList<>();
        for (int i = 3 + random.nextInt(30); i > 0; i--) {
            int which = random.nextInt(symbols.length);
            cents[which] += random.nextInt(7) - 3;
            timeMicros += (1 + random.nextInt(7_200_000)) * 1000L;
            ticks.add(new Tick(symbols[which], timeMicros, cents[which] / 100.0));
        }
        return ticks;
    }
}
