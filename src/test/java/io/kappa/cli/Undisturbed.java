package io.kappa.cli;

import static io.kappa.testing.KappaProcess.patiently;
import static org.assertj.core.api.Assertions.assertThat;

import io.kappa.pipeline.feed.Tick;
import io.kappa.streams.Topic;
import io.kappa.testing.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.function.Function;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;

/** A market of six symbols, and what {@code replay --direct} makes of it. Ticks are a minute apart, so conflation holds none back and the wall clock plays no part. */
record Undisturbed(Path folder, List<Tick> ticks) {
    /** The workers need this flag too. A fit and a portfolio for every tick would take most of a test's time. */
    static final String FEW_FITS = "--set=interval=5m";

    private static final List<String> SYMBOLS = List.of("AAA", "BBB", "CCC", "DDD", "EEE", "FFF");

    static Undisturbed replay(Path folder, int sessions) throws IOException {
        List<Tick> ticks = new ArrayList<>();
        StringBuilder contracts = new StringBuilder("id,underlying,type,strike,expiry,position\n");
        for (String symbol : SYMBOLS) {
            ticks.addAll(Scenario.ticks(symbol, Duration.ofMinutes(1), sessions));
            contracts.append("near," + symbol + ",put,100,2026-03-03,5\nfar," + symbol + ",call,100,2026-12-18,-10\n");
        }
        ticks.sort(Comparator.comparingLong(Tick::timeMicros));
        for (int i = 600; i < ticks.size(); i += 601) {
            ticks.set(i, new Tick(ticks.get(i).symbol(), ticks.get(i).timeMicros(), 150));
        }
        Undisturbed market = new Undisturbed(folder, ticks);
        Files.writeString(market.contracts(), contracts);
        Path file = Files.writeString(folder.resolve("ticks.csv"), Scenario.csv(ticks));
        DirectReplay.succeed("replay", file, "--contracts", market.contracts(), "--direct", "--out", folder, FEW_FITS);
        return market;
    }

    Path contracts() {
        return folder.resolve("contracts.csv");
    }

    /** Creates the topics and sends the contracts. No record is compacted away, however long the run takes. */
    void prepare(Deployment deployment, String... settings) throws ExecutionException, InterruptedException {
        deployment.kappa(ArrayUtils.addAll(new Object[] {"publish", "--contracts", contracts()}, (Object[]) settings));
        AlterConfigOp keepAll = new AlterConfigOp(
                new ConfigEntry(TopicConfig.MIN_COMPACTION_LAG_MS_CONFIG, "86400000"), AlterConfigOp.OpType.SET);
        Map<ConfigResource, Collection<AlterConfigOp>> changes = new HashMap<>();
        Topic.LATEST_BY_SYMBOL.forEach(topic -> changes.put(
                new ConfigResource(ConfigResource.Type.TOPIC, deployment.cluster.topic(topic)), List.of(keepAll)));
        deployment.admin.incrementalAlterConfigs(changes).all().get();
    }

    /** Compares every output topic, once all input has been processed. */
    void assertIsTheOutputOf(Deployment deployment) throws IOException {
        deployment.awaitProcessed();
        // Records that waited in a worker's state may be worked on after their offsets are committed.
        int calibrations = direct(Topic.CALIBRATIONS).size();
        patiently().until(() -> deployment.count(Topic.CALIBRATIONS) >= calibrations);
        for (Topic topic : Topic.OUTPUTS) {
            Function<List<String>, Map<String, List<String>>> compared =
                    topic == Topic.BOOK ? OutputsBySymbol::ofBook : OutputsBySymbol::of;
            var expected = compared.apply(direct(topic));
            CommandRun tail = deployment.kappa(
                    "tail", topic, "--from-beginning", "--until-idle=0", "--set", Deployment.SHORT_FETCHES);
            if (!Topic.LATEST_BY_SYMBOL.contains(topic)) {
                assertThat(expected).containsOnlyKeys(SYMBOLS);
            }
            assertThat(compared.apply(tail.out().lines().toList()))
                    .as(topic.toString())
                    .isEqualTo(expected);
        }
    }

    private List<String> direct(Topic topic) throws IOException {
        return Files.readAllLines(folder.resolve(topic + ".jsonl"));
    }
}
