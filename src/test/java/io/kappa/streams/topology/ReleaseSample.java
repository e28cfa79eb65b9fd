package io.kappa.streams.topology;

import io.kappa.PublicSurface;
import io.kappa.calendar.Micros;
import io.kappa.model.ExerciseStyle;
import io.kappa.model.OptionType;
import io.kappa.pipeline.Contract;
import io.kappa.pipeline.Input;
import io.kappa.pipeline.InstrumentAction;
import io.kappa.pipeline.OptionQuote;
import io.kappa.pipeline.Publication;
import io.kappa.pipeline.Ticks;
import io.kappa.pipeline.feed.Tick;
import io.kappa.streams.Topic;
import io.kappa.streams.codec.SymbolInput;
import io.kappa.testing.SampleOutputsBySymbol;
import io.kappa.testing.Scenario;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/**
 * Not a test: it writes a release's sample for {@link ReleasedFormatsTest}. The sample stops on the second morning of
 * the {@link Scenario}, with hedges open, changes waiting and a doubtful tick held. The {@link DeskSample} adds two symbols, for
 * what came with release 1.2.0.
 */
@EnabledIfSystemProperty(named = "kappa.release", matches = ".+")
class ReleaseSample {
    static final Path RELEASES = Path.of("src/test/resources/released");
    static final int TICKS = 900;

    @Test
    void write(@TempDir Path scratch) throws Exception {
        Path folder = Files.createDirectories(RELEASES).resolve(System.getProperty("kappa.release"));
        FileUtils.copyDirectory(
                Path.of("schemas").toFile(),
                Files.createDirectory(folder).resolve("schemas").toFile());
        List<String> records = new ArrayList<>();
        List<String> state = new ArrayList<>();
        try (Driver kappa = new Driver(1, Driver.ROOMY, DeskSample.SETTINGS)) {
            Scenario.contracts("A").forEach(change -> {
                kappa.send(change);
                records.add(line(Topic.CONTRACTS.name(), kappa.codec.encode(change)));
            });
            Contract listed = Contract.of("listed", "A", OptionType.PUT, 100, Instant.parse("2026-03-20T20:00:00Z"))
                    .withStyle(ExerciseStyle.AMERICAN)
                    .withMultiplier(100)
                    .withSigma(0.2);
            kappa.send(listed);
            records.add(line(Topic.CONTRACTS.name(), kappa.codec.encode(listed)));
            long laterMicros = Micros.of(Instant.parse("2026-03-10T13:30:00Z"));
            for (Input input : List.of(
                    new InstrumentAction(InstrumentAction.Type.DIVIDEND, laterMicros, 1),
                    new OptionQuote("listed", laterMicros, 2.0, null))) {
                byte[] value = kappa.codec.encode(new SymbolInput("A", input));
                kappa.send(Topic.TICKS, "A", value);
                records.add(line(Topic.TICKS.name(), value));
            }
            List<Tick> ticks = Scenario.ticks("A", Duration.ofSeconds(30), 2).subList(0, TICKS);
            ticks.forEach(tick -> kappa.send("A", Ticks.of(tick.timeMicros(), tick.price())));
            long lastMicros = ticks.get(TICKS - 1).timeMicros();
            Ticks doubtful = Ticks.wrap(new long[] {lastMicros + 1, lastMicros + 2}, new double[] {-1, 150});
            kappa.send("A", doubtful);
            records.add(line(Topic.TICKS.name(), kappa.codec.encode("A", doubtful)));
            records.add(line(Topic.TICKS.name(), kappa.codec.encode("A", doubtful.slice(1, 2))));

            for (Topic topic : Topic.OUTPUTS) {
                List<Publication> all = Topic.LATEST_BY_SYMBOL.contains(topic)
                        ? List.of(SampleOutputsBySymbol.of(topic, "A", Micros.toInstant(lastMicros)))
                        : kappa.read(topic);
                List<Publication> kept = topic == Topic.HEDGES ? all : all.subList(all.size() - 1, all.size());
                kept.forEach(output -> records.add(line(topic.name(), kappa.codec.encode(output))));
            }
            DeskSample.play(kappa, (topic, value) -> records.add(line(topic.name(), value)));
            for (String store : List.of(InstrumentStores.HEADS, InstrumentStores.PARTS)) {
                try (KeyValueIterator<String, byte[]> entries =
                        kappa.driver.<String, byte[]>getKeyValueStore(store).all()) {
                    entries.forEachRemaining(entry -> state.add(line(store + " " + entry.key, entry.value)));
                }
            }
        }
        Files.write(folder.resolve("records.txt"), records);
        Files.write(folder.resolve("state.txt"), state);
        Files.write(folder.resolve("surface.txt"), PublicSurface.lines(scratch));
    }

    private static String line(String label, byte[] value) {
        return label + " " + Base64.getEncoder().encodeToString(value);
    }
}
