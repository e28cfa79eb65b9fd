package io.kappa.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.kappa.pipeline.Calibration;
import io.kappa.pipeline.feed.Tick;
import io.kappa.streams.Topic;
import io.kappa.testing.JsonLines;
import io.kappa.testing.KappaProcess;
import io.kappa.testing.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** A market of six symbols, and what {@code replay --direct} makes of it. Ticks are 30 s apart, so conflation holds none back and the wall clock plays no part. */
record Undisturbed(Path folder, List<Tick> ticks) {
    private static final List<String> SYMBOLS = List.of("AAA", "BBB", "CCC", "DDD", "EEE", "FFF");

    static Undisturbed replay(Path folder, int sessions) throws IOException {
        List<Tick> ticks = new ArrayList<>();
        StringBuilder contracts = new StringBuilder("id,underlying,type,strike,expiry,position\n");
        for (String symbol : SYMBOLS) {
            ticks.addAll(Scenario.ticks(symbol, Duration.ofSeconds(30), sessions));
            contracts.append("near," + symbol + ",put,100,2026-03-03,5\nfar," + symbol + ",call,100,2026-12-18,-10\n");
        }
        ticks.sort(Comparator.comparingLong(Tick::timeMicros));
        for (int i = 1_000; i < ticks.size(); i += 1_001) {
            ticks.set(i, new Tick(ticks.get(i).symbol(), ticks.get(i).timeMicros(), 150));
        }
        Undisturbed market = new Undisturbed(folder, ticks);
        Files.writeString(market.contracts(), contracts);
        Path file = Files.writeString(folder.resolve("ticks.csv"), Scenario.csv(ticks));
        DirectReplay.succeed("replay", file, "--contracts", market.contracts(), "--direct", "--out", folder);
        return market;
    }

    Path contracts() {
        return folder.resolve("contracts.csv");
    }

    /** Compares every output topic, once all input has been processed. */
    void assertIsTheOutputOf(Deployment deployment) throws IOException {
        deployment.awaitProcessed();
        // Records that waited in a worker's state may be worked on after their offsets are committed.
        await().atMost(KappaProcess.PATIENCE)
                .until(() -> deployment.read(Calibration.class).size()
                        >= Files.readAllLines(folder.resolve("calibrations.jsonl"))
                                .size());
        for (Topic topic : Topic.OUTPUTS) {
            Function<List<JsonNode>, Map<String, List<JsonNode>>> compared =
                    topic == Topic.BOOK ? OutputsBySymbol::ofBook : OutputsBySymbol::of;
            var expected = compared.apply(JsonLines.parse(Files.readString(folder.resolve(topic + ".jsonl"))));
            CommandRun tail = deployment.kappa("tail", topic, "--from-beginning", "--until-idle=0.3");
            if (!Topic.LATEST_BY_SYMBOL.contains(topic)) {
                assertThat(expected).containsOnlyKeys(SYMBOLS);
            }
            assertThat(compared.apply(tail.json())).as(topic.toString()).isEqualTo(expected);
        }
    }
}
